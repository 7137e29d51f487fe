import pytest
from django.test import Client
from django.utils import timezone

from apps.declarations.models import Determination
from apps.ministry.review.register.publishing import publish_year
from apps.support.accounts.models import AuditEvent
from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.lists.helpers import ON_TIME, address, exported, picked
from tests.review.helpers import mail_to, text_of, url, work
from tests.verification.factories import make_report

DECISION = {"co2e": "41 000", "determined_on": "2017-09-01", "reasons": "From its <hours> of operation."}


def record(desk, plant, **values):
    return desk.post(address("determine", plant.establishment.pk, year=2016), DECISION | values)


def test_it_counts_and_is_shown_as_such_until_it_is_withdrawn(analyst, desk, plant):
    make_report(plant.file(30000, now=ON_TIME), "negative")
    publish_year(analyst, 2016, timezone.now(), shows_imported=False)
    assert record(desk, plant).status_code == 302
    work()
    assert DECISION["reasons"] in mail_to(plant.preparer)[-1].body
    assert AuditEvent.objects.get(action="determination.recorded").reason == DECISION["reasons"]
    columns = ("Origin", "In the total (t CO₂e)")
    assert picked(exported(desk, "inventory"), *columns) == [("Determined by the Minister", "41000")]
    public = Client(HTTP_COOKIE="django_language=en")
    for page in (url("register"), url("register_csv", 2016), url("register_establishment", plant.establishment.pk)):
        shown = text_of(public.get(page))
        assert ("Determined by the Minister" in shown, "of operation" in shown) == (True, False)
    (entry,) = caller(None)("GET", "/register/years/2016/entries").json()["items"]
    assert (entry["determined"], entry["total_co2e"]) == (True, 41000)

    record(desk, plant, co2e="42000")
    withdrawal = address("withdraw_determination", Determination.objects.get(withdrawn_at=None).pk)
    assert desk.post(withdrawal, {"reason": "Set aside."}).status_code == 302
    assert "already withdrawn" in text_of(desk.post(withdrawal, {"reason": "Again."}))
    assert picked(exported(desk, "inventory"), *columns) == [("Declaration", "30000")]
    page = text_of(desk.get(address("determine", plant.establishment.pk, year=2016)))
    assert all(words in page for words in ("41,000", "42,000", "Set aside."))


def test_it_starts_the_duties_of_later_years(desk):
    plant = make_plant(covered_from=2016, covered_until=2016)
    record(desk, plant)
    items = caller(plant.preparer)("GET", f"/establishments/{plant.establishment.pk}/standings").json()["items"]
    by_year = {item["report_year"]: item for item in items}
    assert (by_year[2016]["determination"]["co2e"], by_year[2017]["must_verify"]) == (41000, True)


def test_with_no_ground_on_record_it_must_be_confirmed(desk, plant):
    plant.file(12000, now=ON_TIME)
    page = text_of(record(desk, plant))
    assert ("cap-and-trade covers" in page, "neither a late declaration" in page) == (True, True)
    assert not Determination.objects.exists()
    assert record(desk, plant, confirmed="on").status_code == 302


@pytest.mark.parametrize(
    "wrong",
    [
        *({"co2e": amount} for amount in ("-1", "12.5", "1e30", "41,000 kg")),
        *({"determined_on": day} for day in ("2016-12-31", "2999-01-01")),
        {"reasons": " "},
    ],
)
def test_a_wrong_value_is_named(desk, wrong):
    response = record(desk, make_plant(covered_from=2016, covered_until=2016), **wrong)
    assert (response.context["form"].errors.keys(), Determination.objects.count()) == (wrong.keys(), 0)
