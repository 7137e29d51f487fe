"""Drafts, corrections, earlier years and changes of operator."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.common.errors import ConflictError, RefusedError
from apps.declarations import draft_content
from apps.declarations.access import declarations_visible_to, versions_visible_to
from apps.declarations.models import Declaration, Draft, ImportedYear
from apps.declarations.services import documents, drafts, sources
from apps.declarations.services.editing import Seen
from apps.facilities.services.changes import record_change
from apps.standing.derive import standings_of
from apps.support.accounts.models import AuditEvent
from apps.support.storage.files import store
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import GAS, content_of, make_plant
from tests.facilities.factories import make_installation

READINGS = b"Date,CO2 (t)\n2016-01-13,5\n2016-01-14,7\n"


@pytest.fixture
def plant(db):
    return make_plant()


def now():
    return timezone.now()


def with_file(plant, declaration):
    file = store(READINGS)
    source = plant.add(
        declaration,
        "qc1.continuous_monitoring",
        {"interval": "day", "readings": {"file": "a.csv", "sha256": file.pk}},
        name="Stack",
    )
    return source, file


def test_there_is_one_declaration_for_an_establishment_and_year(plant):
    assert plant.draft(1) == plant.start()
    assert Draft.objects.get().sources.count() == 1


def test_an_incomplete_source_is_saved_and_audited(plant):
    source = plant.add(plant.start(), inputs={"quantity": "12,,5\0"})
    assert source.inputs == {"quantity": "12,,5"}
    assert AuditEvent.objects.filter(action="source.added", actor=plant.preparer).exists()


def test_the_later_of_two_tabs_is_told_of_the_conflict(plant):
    source = plant.add(plant.start())
    sources.save_source(plant.preparer, source, Seen(0, "first"), now(), notes="A")
    sources.save_source(plant.preparer, source, Seen(0, "first"), now(), notes="B")
    with pytest.raises(ConflictError):
        sources.save_source(plant.preparer, source, Seen(0, "second"), now(), notes="C")


def test_only_the_edited_source_is_calculated_again(plant, monkeypatch):
    declaration = plant.draft(1, 2)
    source = plant.add(declaration)
    content_of(declaration)
    calculated, real = [], draft_content.calculate_source
    monkeypatch.setattr(
        draft_content, "calculate_source", lambda method, *rest: calculated.append(method) or real(method, *rest)
    )
    sources.save_source(plant.preparer, source, None, now(), inputs=GAS | {"quantity": "0"})
    assert [content_of(declaration).result.total_co2e for _ in range(2)] == [3, 3]
    assert calculated == ["qc1.default_heat_value"]


def test_a_table_reads_only_a_file_that_is_attached_to_its_own_draft(plant):
    declaration = plant.start()
    source, file = with_file(plant, declaration)
    assert not content_of(declaration).result.sources[0].calculated
    document = documents.attach_document(plant.preparer, declaration, file, "a.csv", now(), source=source)
    assert content_of(declaration).result.total_co2e == 12
    with pytest.raises(RefusedError, match="Stack"):
        documents.remove_document(plant.preparer, document, now())


def test_removing_a_rejected_attachment_lets_filing_go_on(plant):
    declaration = plant.draft(1)
    documents.remove_document(
        plant.preparer, documents.attach_document(plant.preparer, declaration, store(b"x"), "x.pdf", now()), now()
    )
    assert not plant.sign(declaration).files.exists()


def test_last_year_gives_its_sources_and_choices_but_no_figure(plant):
    last_year = plant.start(2015)
    old = plant.add(last_year, installation=make_installation(plant.establishment))
    plant.sign(last_year)
    new = plant.start(2016, from_last_year=True).draft.sources.get()
    assert (new.identity, new.name, new.installation) == (old.identity, "Boiler", old.installation)
    assert new.inputs == {
        "fuel": "natural_gas",
        "use": "industrial",
        "flowmeter": "billing",
        "volume_conditions": "20C",
    }


def test_a_source_carried_over_leaves_an_installation_that_was_retired(plant):
    last_year = plant.start(2015)
    plant.add(last_year, installation=make_installation(plant.establishment, retired_on=date(2015, 12, 1)))
    plant.sign(last_year)
    assert plant.start(2016, from_last_year=True).draft.sources.get().installation is None


def test_history_and_coverage_come_from_the_records(plant):
    ImportedYear.objects.create(establishment=plant.establishment, year=2014, total_co2e=30000, verification_co2e=30000)
    plant.file(5000, year=2015)
    assert content_of(plant.draft(5000)).result.must_verify
    other = make_plant(covered_from=2015, covered_until=2017)
    assert [content_of(other.draft(1, year=year)).result.must_verify for year in (2014, 2016, 2018)] == [
        False,
        True,
        False,
    ]


def test_a_correction_carries_everything_over_and_shows_no_change(plant):
    declaration = plant.start()
    stack, file = with_file(plant, declaration)
    documents.attach_document(plant.preparer, declaration, file, "a.csv", now(), source=stack, description="Export")
    plant.add(
        declaration,
        measured_by=str(stack.identity),
        monitoring_system=True,
        notes="Note",
        installation=make_installation(plant.establishment),
    )
    drafts.save_draft(
        plant.preparer,
        declaration,
        None,
        now(),
        notes="N",
        sections={"captured": [{"operation": "stored", "tonnes": "1", "site": "A", "upstream_of_monitor": False}]},
    )
    reasons = {(str(stack.identity), code): "A test." for code in ("year_not_covered", "stack_gap")}
    drafts.justify(plant.preparer, declaration, reasons, now())
    before = content_of(declaration).file.to_document()
    plant.sign(declaration)
    drafts.start_correction(plant.preparer, declaration, now())
    content = content_of(declaration)
    assert content.file.to_document() == before
    assert (content.correction.changes, content.correction.size["error_co2e"]) == ([], "0")
    with pytest.raises(RefusedError, match="avis de correction"):
        plant.sign(declaration)


def test_two_corrections_of_4_percent_make_8(plant):
    declaration = plant.file(100000).declaration
    assert plant.sign(plant.correct(declaration, 104000)).summary["correction"]["must_verify"] is False
    correction = content_of(plant.correct(declaration, 108000)).correction
    assert (correction.size["error_percent"], correction.size["must_verify"]) == ("8", True)
    assert [(change.old.en, change.new.en) for change in correction.changes] == [("104,000 t", "108,000 t")]


def test_correcting_2014_today_applies_the_rules_of_2014(plant, monkeypatch):
    declaration = plant.file(100, year=2014).declaration
    monkeypatch.setattr(draft_content, "governing_edition", None)
    assert content_of(plant.correct(declaration, 200)).edition.id == "qc-2013"


def test_a_correction_can_be_discarded_and_started_again_unseen_by_the_ministry(plant):
    version, analyst = plant.file(100), make_ministry_member()
    plant.correct(version.declaration, 200)
    assert list(versions_visible_to(analyst)) == [version]
    drafts.discard_draft(plant.preparer, version.declaration, now())
    assert content_of(plant.correct(version.declaration)).result.total_co2e == 100
    assert Declaration.objects.get().in_force == version


def test_a_new_operator_files_for_the_year_and_gets_only_what_the_rules_need(plant):
    earlier = plant.start(2015)
    plant.add(earlier, inputs=GAS | {"quantity": "20000000"})
    plant.sign(earlier)
    current, buyer = plant.draft(700), make_plant()
    record_change(
        make_ministry_member(),
        plant.establishment,
        buyer.establishment.operator,
        date(2016, 7, 1),
        reason="Sale",
        now=now(),
    )
    plant.establishment.refresh_from_db()
    buyer.establishment = plant.establishment
    assert list(declarations_visible_to(buyer.preparer)) == [current]
    assert list(declarations_visible_to(plant.preparer)) == [earlier]

    content = content_of(current)
    assert (content.result.total_co2e, content.result.must_verify) == (700, True)
    assert "20000000" not in content.text.decode()
    drafts.discard_draft(buyer.preparer, Declaration.objects.get(pk=current.pk), now())
    assert buyer.start(from_last_year=True).draft.sources.get().inputs == {}
    with pytest.raises(PermissionDenied):
        drafts.start_correction(buyer.preparer, Declaration.objects.get(pk=earlier.pk), now())
    assert drafts.start_correction(plant.preparer, Declaration.objects.get(pk=earlier.pk), now()).corrects


def test_what_is_owed_after_a_missed_year_and_a_closure(plant):
    plant.file(12000, year=2016)
    establishment = plant.establishment
    establishment.closed_on = date(2019, 3, 1)
    establishment.market = [{"status": "covered", "first_year": 2018, "last_year": 2020}]
    standings = standings_of([establishment], date(2020, 4, 1))
    assert [each.year for each in standings if each.missing] == [2017, 2018, 2019]
    owed = {each.year: each.owed for each in standings if each.year in (2017, 2019, 2020)}
    assert {year: (item.report.applies, item.verify.applies) for year, item in owed.items()} == {
        2017: (True, False),
        2019: (True, True),
        2020: (False, False),
    }
    assert owed[2017].due_on == date(2018, 6, 1)


def test_justifications_show_no_change_whatever_order_the_database_keeps_them_in(plant):
    declaration = plant.start()
    source = str(plant.add(declaration, inputs={"fuel": "diesel", "quantity": "20000", "flowmeter": "own"}).identity)
    drafts.justify(
        plant.preparer, declaration, {(source, "calibration_overdue"): "A", (source, "method_not_allowed"): "B"}, now()
    )
    plant.sign(declaration)
    assert content_of(plant.correct(declaration)).correction.changes == []


def test_a_file_named_by_a_table_that_does_not_apply_is_not_needed_to_seal(plant):
    declaration = plant.start()
    plant.add(
        declaration,
        inputs={"fuel": "wood_waste_wet", "quantity": "1", "biomass_samples": {"file": "x.csv", "sha256": "a" * 64}},
    )
    assert content_of(declaration).table_files() == {}
