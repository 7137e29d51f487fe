import subprocess
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.utils import timezone

from apps.common.errors import ConflictError, RefusedError
from apps.declarations.models import SealedCopy
from apps.declarations.readiness import blockers
from apps.declarations.services import documents, drafts
from apps.declarations.services.editing import Seen
from apps.other_reports.coal_units import offers
from apps.other_reports.coal_units.content import content_on
from apps.other_reports.coal_units.models import Decision, Filing, Outcome, Unit
from apps.other_reports.coal_units.records import register_for
from apps.other_reports.coal_units.services import decisions, filings
from apps.protocols.declaration import read_declaration
from apps.protocols.recomputation import recompute
from apps.support.accounts.models import Role
from apps.support.storage.files import read, store
from tests.accounts.factories import make_member, make_ministry_member
from tests.coal_units.factories import ELECTRICITY, at, make_station
from tests.declarations.factories import content_of
from tests.protocols.test_coal_filings import CAPTURE, EMERGENCY, EXTENSION, REGISTRATION, SUBSTITUTION
from tests.protocols.test_coal_methods import AUDITED, STORED, WOOD, stack

pytestmark = pytest.mark.django_db


@pytest.fixture
def station():
    return make_station()


def in_the_way(declaration):
    return [blocker.message for blocker in blockers(declaration, content_of(declaration))]


def test_a_registration_is_mailed_numbered_once_and_frozen(station, committed, mailoutbox):
    with committed():
        unit = station.register("ab-1")
    assert unit.number == "AB-1"
    assert [message.to for message in mailoutbox].count([station.reviewer.email]) == 1
    assert sum("AB-1" in message.body for message in mailoutbox) == 2
    with pytest.raises(RefusedError):
        station.register("AB-1 ", name="Another")
    for change in (lambda: unit.filings.update(values={}), lambda: Decision.objects.update(reasons="x")):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_only_a_signatory_signs_once_what_was_shown_and_is_whole(station):
    plant, now = station.plant, timezone.now()
    filing = filings.add_unit(plant.preparer, plant.establishment, "Unit", now)

    def sign(user, shown):
        filings.sign(user, filing, shown, now, factors=["password"])

    incomplete = content_on(filing, timezone.localdate()).sha256
    with pytest.raises(RefusedError, match="requise"):
        sign(plant.signatory, incomplete)
    filings.save_filing(plant.preparer, filing, Seen(0, "a"), REGISTRATION)
    with pytest.raises(ConflictError):
        filings.save_filing(plant.preparer, filing, Seen(0, "b"), {})
    with pytest.raises(ConflictError):
        sign(plant.signatory, incomplete)
    shown = content_on(filing, timezone.localdate()).sha256
    with pytest.raises(PermissionDenied):
        sign(plant.preparer, shown)
    sign(plant.signatory, shown)
    sign(plant.signatory, shown)
    assert Filing.objects.get().document_id == shown
    with pytest.raises(RefusedError):
        filings.discard(plant.preparer, filing)
    for user in (plant.signatory, make_ministry_member()):
        with pytest.raises(PermissionDenied):
            decisions.assign_number(user, filing, "1", now)


def test_discarding_a_registration_removes_its_unit(station):
    plant = station.plant
    filings.discard(plant.preparer, filings.add_unit(plant.preparer, plant.establishment, "Unit", timezone.now()))
    assert not Unit.objects.exists()


@pytest.mark.parametrize(("on", "late"), [("2021-03-03 23:59", False), ("2021-03-04 00:00", True)])
def test_4_3_a_notice_of_change_has_30_days_and_leaves_earlier_years_their_capacity(station, on, late):
    unit = station.register()
    values = REGISTRATION | {"changed_on": "2021-02-01", "unit": REGISTRATION["unit"] | {"capacity_mw": "250"}}
    assert station.file(unit, "change", values, on).is_late is late
    assert [content_of(station.report(unit, year)).file.sections["unit"]["capacity_mw"] for year in (2020, 2021)] == [
        "300",
        "250",
    ]


def test_15_reports_are_owed_from_the_end_of_useful_life_to_the_decommissioning(station):
    unit = station.register()
    station.file(unit, "decommissioning", {"decommissioned_on": "2021-05-01"}, "2021-05-02")
    unit.refresh_from_db()
    assert [(report.year, str(report.due_on)) for report in offers.reports_of(unit, date(2025, 1, 1))] == [
        (2021, "2022-06-01"),
        (2020, "2021-06-01"),
    ]


def test_a_substitution_moves_the_limit_and_the_frozen_report_stands_alone(station):
    old, young, other = (
        station.register(),
        station.register("YOUNG", commissioned="1980-01-01"),
        station.register("OTHER"),
    )
    application, rival = (station.file(unit, "substitution", SUBSTITUTION, "2019-03-01") for unit in (old, other))
    assert str(application.decision_due_on) == "2019-03-31"
    assert content_of(station.report(old, 2020)).result.limit_applies
    station.decide(application, "2019-03-10")
    with pytest.raises(RefusedError, match="substitutif"):
        station.decide(rival, "2019-03-11")
    station.decide(rival, "2019-03-11", Outcome.REFUSED)
    with pytest.raises(RefusedError):
        station.decide(rival, "2019-03-12")
    contents = [content_of(station.report(unit, 2020)) for unit in (old, young, other)]
    assert [content.result.limit_applies for content in contents] == [False, True, True]
    assert {row["unit"] for row in contents[0].file.sections["other_units"]} == {"Unit YOUNG", "Unit OTHER"}
    assert recompute(read_declaration(contents[0].text), None).differences == []
    station.decide(application, "2020-05-01", Outcome.ENDED, day=date(2020, 12, 31))
    assert content_of(station.report(old, 2021)).result.limit_applies


def test_another_operator_is_told_when_its_unit_is_substituted(station, committed, mailoutbox):
    neighbour = make_station()
    neighbour.register("YOUNG", commissioned="1980-01-01")
    application = station.file(station.register(), "substitution", SUBSTITUTION, "2019-03-01")
    with committed():
        station.decide(application, "2019-03-10")
    assert [
        message
        for message in mailoutbox
        if message.to == [neighbour.plant.signatory.email] and "touche" in message.subject
    ]


def test_a_member_limited_to_a_sister_plant_is_told_when_its_unit_is_substituted(station, committed, mailoutbox):
    sister, operator = make_station(), station.plant.establishment.operator
    unit = sister.register("YOUNG", commissioned="1980-01-01")
    operator.establishments.add(unit.establishment)
    member = make_member(operator.organization, Role.PREPARER, only=[unit.establishment])
    application = station.file(station.register(), "substitution", SUBSTITUTION, "2019-03-01")
    with committed():
        station.decide(application, "2019-03-10")
    assert ["touche" in message.subject for message in mailoutbox if message.to == [member.email]] == [True]


def test_an_emergency_across_new_year_has_a_report_in_each_year(station):
    unit = station.register()
    emergency = station.file(unit, "emergency", EMERGENCY | {"arose_on": "2020-12-01"}, "2020-12-05")
    station.decide(emergency, "2020-12-06", day=date(2020, 12, 20))
    extension = station.file(unit, "extension", EXTENSION, "2020-12-19", emergency)
    assert str(extension.decision_due_on) == "2021-01-03"
    station.decide(extension, "2020-12-20", day=date(2021, 1, 10))
    found = [
        content_of(station.report(unit, year, period)).result
        for year in (2020, 2021)
        for period in ("", "emergency:2020-12-01")
    ]
    assert [(result.period.en, result.limit_applies) for result in found] == [
        ("2020-01-01 to 2020-11-30", True),
        ("2020-12-01 to 2020-12-31", False),
        ("2021-01-11 to 2021-12-31", True),
        ("2021-01-01 to 2021-01-10", False),
    ]


def test_8_4_the_minister_s_end_of_an_emergency_also_ends_its_extension(station):
    unit = station.register()
    emergency = station.decide(station.file(unit, "emergency", EMERGENCY, "2020-02-02"), "2020-02-03")
    station.decide(station.file(unit, "extension", EXTENSION, "2020-04-20", emergency), "2020-04-21")
    assert [effect.end for effect in register_for(2020).effects_on("OLD")] == [date(2020, 7, 19)]
    station.decide(emergency, "2020-05-15", Outcome.ENDED, day=date(2020, 5, 20))
    assert [effect.end for effect in register_for(2020).effects_on("OLD")] == [date(2020, 5, 20)]


@pytest.mark.parametrize("answers", [True, False])
def test_13_a_revocation_waits_for_representations(station, answers):
    unit = station.register()
    exemption = station.file(unit, "temporary_exemption", CAPTURE, "2019-06-01")
    assert str(exemption.decision_due_on) == "2019-09-29"
    station.decide(exemption, "2019-07-01")
    with pytest.raises(RefusedError):
        station.decide(exemption, "2021-03-01", Outcome.REVOKED)
    station.decide(exemption, "2021-03-01", Outcome.REVOCATION_PROPOSED, ground="requirement", day=date(2021, 3, 30))
    with pytest.raises(RefusedError, match="entendue"):
        station.decide(exemption, "2021-03-30", Outcome.REVOKED)
    if answers:
        station.file(unit, "representations", {"representations": "Wait."}, "2021-03-20", exemption)
    last = 30 if answers else 31
    station.decide(exemption, f"2021-03-{last}", Outcome.REVOKED)
    assert [effect.end for effect in register_for(2021).effects_on("OLD")] == [date(2021, 3, last)]
    assert [content_of(station.report(unit, year)).result.limit_applies for year in (2020, 2021)] == [False, True]


def test_9_closed_with_2024(station):
    unit = station.register()
    filings.start_filing(station.plant.preparer, unit, "temporary_exemption", at("2024-12-31"))
    with pytest.raises(RefusedError):
        filings.start_filing(station.plant.preparer, unit, "temporary_exemption", at("2025-01-01"))


def test_schedule_4_must_be_whole_before_signing(station):
    unit, plant, now = station.register(), station.plant, timezone.now()
    assert in_the_way(station.report(unit, 2020)) == []
    assert "annexe 4" in in_the_way(station.report(unit, 2020, electricity=ELECTRICITY | {"hours": ""}))[0]
    report = station.report(unit, 2020, captured=STORED)
    assert "séquestré" in in_the_way(report)[0]
    documents.attach_document(plant.preparer, report, store(b"Proof"), "proof.txt", now)
    version = plant.sign(report, at("2021-06-01 23:59"))
    assert (version.submission.is_late, version.summary["co2"], version.summary["complies"]) == (
        False,
        "1801.0516",
        True,
    )
    drafts.start_correction(plant.preparer, report, now)
    assert content_of(report).correction.changes == []
    first = ELECTRICITY | {"attribution": "first", "attribution_method": "By output"}
    assert "attribution" in in_the_way(station.report(unit, 2021, electricity=first))[0]


def test_26_4_a_monitored_unit_needs_the_auditor_s_signed_report(station, committed, tmp_path):
    plant = station.plant
    report = station.report(station.register(), 2020, **AUDITED)
    source = plant.add(
        report,
        "coal.monitoring",
        stack(biomass_by_volume=True, fuels=[{"fuel": "lignite", "quantity": "1200"}, WOOD])["inputs"],
    )
    drafts.justify(plant.preparer, report, {(str(source.identity), "year_not_covered"): "One day."}, timezone.now())
    assert "vérificateur" in in_the_way(report)[0]
    documents.attach_document(plant.preparer, report, store(b"Audit"), "audit.pdf", timezone.now(), source=source)
    assert in_the_way(report) == []
    with committed():
        plant.sign(report, language="en")
    sealed = SealedCopy.objects.get()
    (pdf := tmp_path / "report.pdf").write_bytes(read(sealed.pdf))
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout
    # 2,400 t, of which 20.5% is from biomass.
    assert ("1,908" in text, "Auditor’s qualifications" in text, sealed.differences) == (True, True, [])
