import io
from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from apps.declarations.models import ImportedYear
from apps.declarations.services.closures import record_closure
from apps.facilities.models import Establishment
from apps.facilities.record import record_changed
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.campaign.lists import figures_of
from apps.ministry.review.campaign.reminders import send_reminders
from apps.ministry.review.campaign.upkeep import rebuild_once_a_day
from apps.ministry.review.desk import decisions
from apps.ministry.review.models import Case, StoredStanding, YearTotals
from apps.support.accounts.models import AuditEvent
from tests.declarations.factories import make_plant
from tests.review.helpers import accept, load, mail_to, montreal, text_of, url, work
from tests.verification.factories import make_report

ON_TIME, LATE = montreal(2017, 6, 1, 23, 59), montreal(2017, 6, 2, 0, 0)


def lists(desk, year=2016):
    """Each figure's list, by initials, once its count is found to agree."""
    work()
    found = {}
    for key in ("expected", "filed", "late", "unverified", "accepted", "missing", "excused", "imported", "provisional"):
        context = desk.get(url("campaign", year=year, list=key)).context
        assert context["shown"].count == StoredStanding.objects.filter(context["shown"].condition, year=year).count()
        if context["shown"].count:
            found[key] = "".join(row.name[0] for row in context["page"])
    return found


def with_history(tonnes, year=2015, **fields):
    plant = make_plant(**fields)
    ImportedYear.objects.create(
        establishment=plant.establishment, year=year, total_co2e=tonnes, verification_co2e=tonnes
    )
    record_changed([plant.establishment.pk])
    return plant


def test_each_figure_has_its_list(analyst, desk):
    accept(analyst, make_plant(name="Accepted").file(12000, now=ON_TIME))
    make_plant(name="Late").file(12000, now=LATE)
    unverified = make_plant(name="Unverified").file(30000, now=ON_TIME)
    make_plant(name="Voluntary").file(500, now=LATE)
    make_plant(name="Covered", covered_from=2015, covered_until=2017)
    make_plant(name="Draft only").draft(50000)
    with_history(9999, name="Small")
    with_history(10000, name="Missing")
    with_history(10000, name="Gone", closed_on=date(2015, 12, 1))
    with_history(10000, 2016, name="Imported")
    assert lists(desk) == {
        "expected": "ACILMU", "filed": "ALUV", "late": "CLM", "unverified": "U", "accepted": "A",
        "missing": "CM", "imported": "I", "provisional": "IM",
    }  # fmt: skip
    page = text_of(desk.get(url("campaign", year=2016, search="missing")))
    assert "The threshold was reached in 2015" in page
    assert "Provisional, from imported totals." in page
    assert "cap-and-trade" not in page
    make_report(unverified)
    assert "unverified" not in lists(desk)


def test_nobody_is_late_for_not_filing_until_the_deadline_has_passed():
    with_history(10000)
    work()
    due_on = date(2017, 6, 1)
    assert [figures_of(2016, due_on, today)["late"].count for today in (due_on, date(2017, 6, 2))] == [0, 1]


def test_a_correction_is_not_late_and_a_voided_filing_is_missing(analyst, desk):
    plant = with_history(10000, name="Plant")
    first = plant.file(12000, now=ON_TIME)
    second = plant.sign(plant.correct(first.declaration, 12100))
    assert lists(desk) == {"expected": "P", "filed": "P"}
    for version in (second, first):
        decisions.void(analyst, version.declaration, version.pk, "In error", timezone.now())
    assert lists(desk) == {"expected": "P", "late": "P", "missing": "P", "provisional": "P"}


def test_lateness_is_excused_with_a_reason(desk):
    plant = make_plant(name="Plant")
    version = plant.file(12000, now=LATE)
    address = url("excuse", plant.establishment.pk, 2016)
    assert address in text_of(desk.get(url("case", version.declaration_id)))
    assert desk.post(address, {"reason": " "}).status_code == 200
    desk.post(address, {"reason": "Flood"})
    assert lists(desk) == {"expected": "P", "filed": "P", "excused": "P"}
    assert AuditEvent.objects.get(action="review.excused").reason == "Flood"
    assert "Flood" in mail_to(plant.preparer)[-1].body
    assert "Excused: Flood" in text_of(desk.get(url("case", version.declaration_id)))
    assert "already excused" in text_of(desk.post(address, {"reason": "Again"}))


def test_a_change_to_an_establishment_reaches_its_standings(analyst, desk):
    plant = with_history(10000, name="Plant")
    assert lists(desk, 2018)["expected"] == "P"
    record_closure(analyst, plant.establishment, date(2017, 3, 1), "Closed", timezone.now())
    assert (lists(desk, 2017)["expected"], lists(desk, 2018)) == ("P", {})


def test_the_daily_rebuild_opens_a_new_year_and_takes_up_what_left_no_mark():
    with_history(10000)
    rebuild_once_a_day(date(2016, 12, 31))
    Establishment.objects.update(name="Renamed")
    rebuild_once_a_day(date(2016, 12, 31))
    assert not StoredStanding.objects.filter(name="Renamed").exists()
    rebuild_once_a_day(date(2017, 1, 1))
    assert sorted(StoredStanding.objects.filter(name="Renamed").values_list("year", flat=True)) == [2015, 2016, 2017]


def test_the_command_derives_everything_again(plant, desk):
    plant.file(24900, now=LATE)
    before = lists(desk)
    for model in (StoredStanding, YearTotals, Case):
        model.objects.all().delete()
    call_command("rebuild_review", "--checks", stdout=io.StringIO())
    assert (Case.objects.get().risk, lists(desk)) == (3, before)


def reminders(plant):
    return [mail for mail in mail_to(plant.preparer) if mail.subject.startswith(("Rappel", "En retard"))]


def days_reminded(plant, start, days):
    found = []
    for now in (start + timedelta(days=day) for day in range(days)):
        before = len(reminders(plant))
        send_reminders(now)
        found += [f"{now:%m-%d} {mail.subject[:6]}" for mail in reminders(plant)[before:]]
    return found


def test_each_reminder_of_the_declaration_goes_once():
    plant, filed = with_history(30000), with_history(10000)
    filed.file(12000)
    assert days_reminded(plant, montreal(2017, 4, 28, 23, 30), 60) == [
        "05-02 Rappel", "05-25 Rappel", "06-02 En ret", "06-16 En ret",
    ]  # fmt: skip
    body = " ".join(reminders(plant)[0].body.split())
    assert [
        part
        for part in ("1er juin 2017", "Le seuil a été atteint en 2015", "provisoire", "vérifiée")
        if part not in body
    ] == []
    assert reminders(filed) == []


def test_the_verification_has_its_own_deadline_and_its_reminders_stop_with_the_report(plant):
    version = plant.file(30000, year=2012)
    assert days_reminded(plant, montreal(2013, 8, 1, 9), 34) == ["08-02 Rappel", "08-25 Rappel", "09-02 En ret"]
    assert all("rapport de vérification 2012" in mail.subject for mail in reminders(plant))
    make_report(version)
    send_reminders(montreal(2013, 9, 16, 9))
    assert len(reminders(plant)) == 3


@pytest.mark.parametrize(
    ("day", "count"), [(montreal(2017, 6, 4), 1), (montreal(2017, 6, 10), 0), (montreal(2024, 12, 1), 0)]
)
def test_a_stoppage_or_an_import_brings_no_stale_reminder(day, count):
    plant = make_plant(npri_id="4242")
    load("G1,Plant,4242,,2013,CO2,20000,", "G2,Unclaimed,,,2013,CO2,20000,")
    send_reminders(day)
    assert len(reminders(plant)) == count


def test_an_excused_establishment_is_not_chased(analyst):
    plant = with_history(10000)
    excuse_lateness(analyst, plant.establishment, 2016, "Flood", timezone.now())
    send_reminders(montreal(2017, 6, 2, 9))
    assert reminders(plant) == []


def test_the_filer_is_shown_that_its_lateness_is_excused(analyst, client):
    year = timezone.localdate().year - 2
    plant = make_plant()
    plant.file(12000, year=year - 1)
    declaration = plant.start(year)
    client.force_login(plant.signatory)
    assert "Retard excusé" not in client.get("/").text

    excuse_lateness(analyst, plant.establishment, year, "Flood", timezone.now())
    assert "Retard excusé" in client.get("/").text
    assert "Flood" in client.get(declaration.get_absolute_url()).text
