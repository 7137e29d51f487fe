from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.declarations.regimes import regime_of
from apps.declarations.services import drafts
from apps.declarations.services.closures import record_closure
from apps.facilities.services.market import record_extended_duty, record_status
from apps.standing.derive import standing_of
from apps.verification.of_draft import verification_of_draft
from apps.verification.status import verification_status
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import content_of, make_plant

pytestmark = pytest.mark.django_db


def periods(establishment):
    establishment.refresh_from_db()
    return [(period.status, period.first_year, period.last_year) for period in establishment.market_periods]


def owed(plant, year):
    plant.establishment.refresh_from_db()
    found = standing_of(plant.establishment, year, timezone.localdate()).owed
    return found.report.applies, found.verify.applies


def test_only_the_ministry_records_a_status_which_replaces_only_its_own_years():
    plant, analyst = make_plant(), make_ministry_member()
    place = plant.establishment
    with pytest.raises(PermissionDenied):
        record_status(plant.signatory, place, "outside", 2013, None)
    with pytest.raises(PermissionDenied):
        record_extended_duty(plant.signatory, place, applies=True)
    with pytest.raises(ValidationError):
        record_status(analyst, place, "covered", 2017, 2015)
    record_status(analyst, place, "outside", 2013, None)
    record_status(analyst, place, "opted_in", 2020, 2022)
    assert periods(place) == [("outside", 2013, 2019), ("opted_in", 2020, 2022), ("outside", 2023, None)]
    record_status(analyst, place, "none", 2021, None)
    assert periods(place) == [("outside", 2013, 2019), ("opted_in", 2020, 2020)]


def test_giving_an_end_to_a_status_that_would_go_on_is_refused_with_the_way_to_end_it():
    place, analyst = make_plant().establishment, make_ministry_member()
    record_status(analyst, place, "covered", 2021, None)
    with pytest.raises(ValidationError, match="2026"):
        record_status(analyst, place, "covered", 2021, 2025)
    record_status(analyst, place, "covered", 2013, 2020)
    record_status(analyst, place, "none", 2026, None)
    assert periods(place) == [("covered", 2013, 2020), ("covered", 2021, 2025)]


def test_the_draft_and_the_standing_follow_the_record():
    plant, analyst = make_plant(), make_ministry_member()
    plant.file(30000, year=2023)
    draft = plant.draft(30000, year=2025)
    assert (content_of(draft).result.verification_presumed, owed(plant, 2025)) == (True, (True, True))
    record_status(analyst, plant.establishment, "outside", 2013, None)
    assert (content_of(draft).result.must_verify, owed(plant, 2025)) == (False, (True, False))
    assert owed(plant, 2023) == (True, True)


@pytest.mark.parametrize(("closed_in", "goes_on"), [(2023, False), (2024, True)])
def test_from_2024_a_closure_does_not_end_the_duty_to_report(closed_in, goes_on):
    plant, now = make_plant(), timezone.now()
    plant.file(12000, year=closed_in)
    record_closure(make_ministry_member(), plant.establishment, date(closed_in, 9, 30), "Closed.", now)
    assert owed(plant, 2025) == (goes_on, False)
    assert (2025 in regime_of("greenhouse_gases").years_open(plant.establishment, now.date())) is goes_on
    if goes_on:
        assert plant.file(year=2025).summary["must_report"]


@pytest.mark.parametrize(
    ("tonnes", "registered_on", "due_on"),
    [
        (12000, date(2025, 8, 15), date(2025, 8, 15)),
        (12000, date(2025, 3, 1), date(2025, 3, 1)),
        (30000, date(2025, 8, 15), date(2025, 6, 1)),
        (30000, date(2025, 3, 1), date(2025, 3, 1)),
    ],
)
def test_the_year_before_registering_is_verified_by_that_day(tonnes, registered_on, due_on):
    plant = make_plant()
    record_status(make_ministry_member(), plant.establishment, "opted_in", 2026, None, registered_on=registered_on)
    plant.establishment.refresh_from_db()
    assert owed(plant, 2024) == (True, True)
    declaration = plant.draft(tonnes, year=2024)
    units = {"reference_units": [{"name": "Product", "unit": "t", "quantity": "1000"}]}
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=units)
    declaration.refresh_from_db()
    of_draft = verification_of_draft(declaration, content_of(declaration))
    assert (content_of(declaration).result.must_verify, of_draft.required, of_draft.due_on) == (True, True, due_on)
    status = verification_status(plant.sign(declaration))
    assert (status.due_on, "6.6.1" in status.why.en, owed(plant, 2025)[1]) == (due_on, True, tonnes >= 25000)


def test_the_ministry_is_asked_for_the_day_of_registering(client):
    place = make_plant().establishment
    client.force_login(make_ministry_member())
    url, typed = reverse("facilities:coverage", args=[place.pk]), {"status": "opted_in", "covered_from": "2026"}
    for day in ("", "2027-01-05", "2015-08-15"):
        assert [*client.post(url, typed | {"registered_on": day}).context["form"].errors] == ["registered_on"]
    assert "2025-08-15" in client.post(url, typed | {"registered_on": "2025-08-15"}, follow=True).content.decode()
