"""Sequences of filing, correcting, voiding and accepting."""

from datetime import date

import pytest
from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.services.determinations import record_determination, withdraw_determination
from apps.ministry.review.models import StoredStanding
from apps.ministry.review.register.publishing import publish_year
from tests.declarations.factories import NOTICE, make_plant
from tests.review.conftest import signed_in
from tests.review.helpers import accept, case_of, flags_of, load, mail_to, text_of, url
from tests.standing.helpers import corrected, send_back, standing, subjects, void, work


def register(client, year=2016):
    work()
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    return client.get(url("register", year=year))


def test_a_filed_year_s_duty_follows_the_year_before_and_the_filer_is_told(plant, analyst):
    earlier, _later = plant.file(20000, year=2015), plant.file(20000)
    work()
    assert not standing(plant).must_verify

    correction = corrected(plant, earlier, 26447)
    work()
    assert StoredStanding.objects.get(year=2016).unverified
    assert "Verification for 2016" in text_of(signed_in(plant.preparer).get("/"))
    told = mail_to(plant.preparer)[-1]
    assert told.subject.startswith("A verification report is now required")
    assert "2016" in told.subject
    assert "The threshold was reached in 2015" in told.body

    void(analyst, correction)
    work()
    assert not StoredStanding.objects.get(year=2016).unverified
    assert subjects(plant.preparer)[-1].startswith("A verification report is no longer required")


def test_a_year_filed_under_a_duty_loses_it_when_its_cause_is_voided(plant, analyst):
    correction = corrected(plant, plant.file(20000, year=2015), 26447)
    assert plant.file(20000).summary["must_verify"]
    void(analyst, correction)
    assert standing(plant).verification.state == "not_required"


def test_voiding_a_correction_opens_its_request_again(plant, analyst):
    first = plant.file(10579)
    send_back(analyst, first)
    void(analyst, corrected(plant, first, 10600))
    assert (case_of(first).stage, standing(plant).next_step) == ("correction_requested", "correct")
    assert "Diesel is missing" in text_of(signed_in(plant.preparer).get(first.declaration.get_absolute_url()))
    with pytest.raises(RefusedError, match="A correction of this version was requested"):
        accept(analyst, first)


def test_a_correction_ends_a_duty_only_once_it_is_accepted(plant, analyst):
    correction = corrected(plant, plant.file(10579), 8879)
    flags = flags_of(correction)
    assert "ends the duty to report for 2016 to 20" in flags["duty_ended"]
    # 1,700 / 10,579 = 16.07 %.
    assert flags["large_correction"] == "The correction takes the total from 10,579 to 8,879 t CO₂e (−16.1%)."
    assert StoredStanding.objects.get(year=2017).missing
    assert "not yet accepted" in StoredStanding.objects.get(year=2016).why["en"]

    accept(analyst, correction)
    assert "duty_ended" not in flags_of(correction)
    assert not StoredStanding.objects.filter(expected=True).exists()


def test_a_draft_is_told_of_a_duty_that_an_unaccepted_correction_would_end(plant):
    corrected(plant, plant.file(25100, year=2015), 24900)
    page = signed_in(plant.preparer).get(plant.draft(24000).get_absolute_url())
    assert "This declaration must be verified" in text_of(page)


@pytest.mark.parametrize(
    ("tonnes", "said"),
    [((11100, 6000), "(+71%)"), ((4000, 6499), None), ((5000, 5000), "come to 20% of it")],
)
def test_a_correction_is_flagged_by_its_size(plant, tonnes, said):
    flag = flags_of(corrected(plant, plant.file(4000, 6000), *tonnes)).get("large_correction")
    assert said in flag if said else flag is None


def test_the_last_accepted_version_stays_published(plant, analyst, client):
    first = plant.file(470000)
    accept(analyst, first, "Verified elsewhere")
    publish_year(analyst, 2016, timezone.now(), shows_imported=False)

    def shown():
        response = register(client)
        return response.context["totals"].total_co2e, "Under correction" in text_of(response)

    empty = corrected(plant, first)
    assert shown() == (470000, True)
    void(analyst, empty)
    assert shown() == (470000, False)
    lower = corrected(plant, first, 460000)
    assert shown() == (470000, True)
    accept(analyst, lower, "Verified elsewhere")
    assert shown() == (460000, False)
    send_back(analyst, lower)
    assert shown() == (460000, True)
    void(analyst, lower)
    assert shown() == (470000, False)


def test_a_published_imported_total_stays_until_a_declaration_is_accepted(analyst, client):
    plant = make_plant(npri_id="4242")
    load("G1,Plant,4242,,2016,CO2,20000,")
    publish_year(analyst, 2016, timezone.now(), shows_imported=True)
    version = plant.file(12000)
    assert register(client).context["totals"].total_co2e == 20000
    accept(analyst, version)
    assert register(client).context["totals"].total_co2e == 12000


def test_the_reviewer_of_a_correction_has_it_all_on_one_page(plant, analyst, desk):
    first = plant.file(12000)
    send_back(analyst, first, "An old request")
    accept(analyst, first, "Settled")
    send_back(analyst, first)
    corrected(plant, corrected(plant, first, 12300), 12600)
    page = text_of(desk.get(url("case", first.declaration_id)))
    # 600 t of 12,000 t is 5 %.
    expected = ("Diesel is missing", *NOTICE.values(), "Values that changed", "12,600", "Last accepted")
    assert 'Percentage of error</dt><dd>5 <span class="unit">%' in page
    assert [part for part in expected if part not in page] == []
    assert "An old request" not in page


def test_a_determined_quantity_is_shown_as_such_and_counts_in_later_duties(plant, analyst, desk, client):
    year, now = timezone.localdate().year - 1, timezone.now()
    version = plant.file(9000, year=year)
    accept(analyst, version)
    publish_year(analyst, year, now, shows_imported=False)
    before = standing(plant, year), standing(plant, year + 1)
    determination = record_determination(analyst, plant.establishment, year, 31000, "No meter", date(2026, 1, 5), now)

    assert (standing(plant, year + 1).owed.report.applies, standing(plant, year + 1).must_verify) == (True, True)
    assert register(client, year).context["totals"].total_co2e == 31000
    filer, declaration = signed_in(plant.preparer), version.declaration
    pages = [
        register(client, year),
        *(filer.get(page) for page in ("/", plant.establishment.get_absolute_url(), declaration.get_absolute_url())),
        filer.get(reverse("declarations:sign", args=[plant.draft(9000, year=year + 1).pk])),
        *(desk.get(page) for page in (url("case", declaration.pk), url("campaign", year=year))),
    ]
    for page in map(text_of, pages):
        assert "31,000" in page
        assert "etermined by the Minister" in page or "the Minister determined" in page

    withdraw_determination(analyst, determination, "In error", now)
    assert (standing(plant, year), standing(plant, year + 1)) == before
