"""A workbook that is only opened and saved loses nothing."""

import json
from collections import defaultdict
from decimal import Decimal
from itertools import cycle

import pytest
from django.utils import timezone, translation

from apps.declarations.models import DraftSource
from apps.declarations.regimes import all_regimes
from apps.declarations.services import drafts
from apps.declarations.services.documents import attach_document
from apps.protocols.engine.registry import all_methods, find_method
from apps.support.storage.files import store
from apps.transfer.exchange.previews import preview_of
from tests.coal_units.factories import make_station
from tests.contaminants.factories import by_factor, turn_on
from tests.declarations.factories import GAS, content_of, make_plant
from tests.exchange.helpers import add_stack, opened, put, send, through_libreoffice, workbook_of
from tests.facilities.factories import make_installation
from tests.protocols.helpers import reported
from tests.protocols.samples import all_samples

pytestmark = pytest.mark.django_db

NAME = "=1+1 Côté & Frères « Nord » <b> [a/b]"
NOTES = '=HYPERLINK("x")\n  @second line, _x0041_ and #N/A'
AWKWARD = ["1234567.1234567890123456789", "0.000004", "0", "1 250 500 L", "1,234", "about 12", "-5", "1e3", "=2*3"]


def contaminant_samples():
    """They need an edition that lists contaminants, and none that ships does."""
    turn_on()
    oil = {"name": "Oil", "sulphur": "1.2", "unit": "kL", "quantity": "2400", "density": "970"}
    inputs = {
        "sulphur_balance": {"fuels": [oil, {"name": "Coke", "sulphur": "3", "unit": "t", "quantity": "50"}]},
        "continuous_monitoring": {"system": "Analyser", "emissions": [{"contaminant": "NOx", "tonnes": "47.3"}]},
        "estimation_model": {"model": "Model 2", "emissions": [{"contaminant": "SO2", "tonnes": "12.5"}]},
        "published_factor": by_factor(),
        "sampled_factor": by_factor(sampled_on="2024-05-02"),
        "mass_balance": {"basis": "Invoices", "emissions": [{"contaminant": "SO2", "entering": "4", "leaving": "1"}]},
    }
    return [{"method": f"air.{key}", "report_year": 2024, "inputs": values} for key, values in inputs.items()]


def drafts_of_every_method():
    by_year = defaultdict(list)
    for sample in [*all_samples(), *contaminant_samples()]:
        by_year[find_method(sample["method"]).protocol.regime, sample["report_year"]].append(sample)
    plant = make_plant()
    for (regime, year), samples in by_year.items():
        declaration = drafts.start_declaration(plant.preparer, plant.establishment, regime, year, timezone.now())
        for number, sample in enumerate(samples):
            plant.add(declaration, sample["method"], sample["inputs"], name=f"{number} {sample['method']}")
        yield plant, declaration


def awkward_draft():
    plant = make_plant()
    declaration, now = plant.start(), timezone.now()
    installation, stack = make_installation(plant.establishment, name="Hall, est"), add_stack(plant, declaration)
    about = {"installation": installation, "monitoring_system": True, "measured_by": str(stack.identity)}
    source = plant.add(declaration, name=NAME, notes=NOTES, **about)
    for number, quantity in enumerate(AWKWARD):
        plant.add(declaration, inputs=GAS | {"quantity": quantity}, name=f"Same long name of a boiler, number {number}")
    plant.add(declaration, inputs={"fuel": "moonlight", "typo": "007"}, name="History")
    captured = [{"operation": "stored", "tonnes": "30.5", "site": "+1 Site", "biomass": False}]
    drafts.save_draft(plant.preparer, declaration, None, now, notes=NOTES, sections={"captured": captured})
    drafts.justify(plant.preparer, declaration, {(None, "a"): "-why", (str(source.identity), "b"): "Because"}, now)
    attach_document(plant.preparer, declaration, store(b"invoice"), "=invoice.txt", now, description="Mars")
    declaration.draft.documents.filter(name="=invoice.txt").update(original_of=["periods", "samples"])
    return plant, declaration


def emptied(declaration):
    """So that what comes back can only have come from the workbook."""
    DraftSource.objects.filter(draft=declaration.pk).update(inputs={}, notes="", justifications={})
    type(declaration.draft).objects.filter(pk=declaration.pk).update(sections={}, notes="", justifications={})


@pytest.mark.exhaustive
def test_every_method_survives_libreoffice_and_a_change_of_language(tmp_path):
    made = [(*draft, language) for draft, language in zip(drafts_of_every_method(), cycle(["fr", "en"]))]
    resaved = through_libreoffice(tmp_path, [workbook_of(declaration, language) for _, declaration, language in made])
    methods = set()
    for (plant, declaration, language), content in zip(made, resaved, strict=True):
        before = content_of(declaration)
        emptied(declaration)
        with translation.override("en" if language == "fr" else "fr"):
            preview = preview_of(content, declaration, before)
            assert (preview.problems, preview.remarks, preview.changes, preview.differs) == ([], [], [], False)
            after = put(plant, declaration, content)
        for old, new in zip(before.result.sources, after.result.sources, strict=True):
            assert new == old, old.name
            methods.add(new.method)
    assert methods >= {method.key for regime in all_regimes() for method in all_methods(regime.key)}


@pytest.mark.parametrize("extension", ["xlsx", "ods", "xls"])
def test_awkward_values_survive_libreoffice(tmp_path, extension):
    plant, declaration = awkward_draft()
    before = content_of(declaration).file
    [content] = through_libreoffice(tmp_path, [workbook_of(declaration)], extension)
    assert not send(plant, declaration, content)[1].differs
    emptied(declaration)
    after = put(plant, declaration, content).file
    assert after.sources == before.sources
    assert (after.sections, after.notes, after.justifications) == (before.sections, NOTES, {"a": "-why"})
    assert {document.name for document in after.documents} == {"=invoice.txt", "upload.xlsx"}


def test_values_of_the_wrong_shape_and_spelling_are_left_as_they_are():
    plant = make_plant()
    declaration = plant.start()
    plant.add(declaration, inputs=GAS | {"quantity": "10.500", "use": ["x"], "fuel": "Gaz naturel", "a": {"b": 1}})
    plant.add(declaration, "other.reported", {"emissions": [1, "x"], "explanation": " a\r\nb\x07 "})
    plant.add(declaration, "other.reported", {"emissions": [{}, {"gas": "CO2", "tonnes": 3, "x": True}]})
    preview = send(plant, declaration, workbook_of(declaration))[1]
    assert (preview.problems, preview.differs) == ([], False)


@pytest.mark.exhaustive
def test_a_blank_source_of_every_method_stays_blank():
    plant = make_plant()
    declaration = plant.start(2024)
    for method in all_methods():
        plant.add(declaration, method.key, {}, name=method.key)
    preview = send(plant, declaration, workbook_of(declaration))[1]
    assert (preview.problems, preview.differs) == ([], False)


def test_text_never_becomes_a_formula(client):
    plant, declaration = awkward_draft()
    other = plant.start(2015)
    plant.add(other, "other.reported", reported(5)["inputs"], name=NAME, notes=NOTES)
    client.force_login(plant.preparer)
    results = client.get(f"/versions/{plant.sign(other).pk}/workbook/").content
    for content in (workbook_of(declaration), results):
        cells = [cell for sheet in opened(content) for row in sheet.iter_rows() for cell in row]
        assert NAME in {cell.value for cell in cells}
        assert {cell.data_type for cell in cells if NAME in str(cell.value) or NOTES in str(cell.value)} == {"s"}
    assert not any(cell.data_type == "f" for sheet in opened(workbook_of(declaration)) for row in sheet for cell in row)


def test_a_zip_carries_its_tables_to_a_draft_that_lacks_them(client):
    plant, declaration = awkward_draft()
    before = content_of(declaration)
    client.force_login(plant.preparer)
    response = client.get(f"/declarations/{declaration.pk}/exchange/file/")
    assert response["Content-Type"] == "application/zip"
    assert not send(plant, declaration, response.content)[1].differs
    drafts.discard_draft(plant.preparer, declaration, timezone.now())
    after = put(plant, plant.start(), response.content, "draft.zip")
    assert after.file.sources == before.file.sources
    assert after.result.sources[0].gases["CO2"] == Decimal(3660)


def test_another_regimes_sections_come_back_and_its_records_are_not_taken_from_the_file(client):
    station = make_station()
    plant, declaration = station.plant, station.report(station.register(), 2020)
    before, content = content_of(declaration), workbook_of(declaration)
    assert not send(plant, declaration, content)[1].differs
    emptied(declaration)
    assert put(plant, declaration, content).file.sections == before.file.sections
    document = before.file.to_document()
    document["unit"]["capacity_mw"], document["electricity"]["gross_gwh"] = "1", "1900"
    after = put(plant, declaration, json.dumps(document).encode(), "report.json")
    assert (after.file.sections["unit"], after.result.net_gwh) == (before.file.sections["unit"], 1750)
    client.force_login(plant.preparer)
    assert opened(client.get(f"/versions/{plant.sign(declaration).pk}/workbook/").content)


def test_a_frozen_version_uploads_into_its_correction(client):
    plant = make_plant()
    version = plant.file(100)
    declaration = plant.correct(version.declaration, 250)
    client.force_login(plant.preparer)
    frozen = client.get(f"/versions/{version.pk}/declaration.json").content
    assert "frozen" in json.loads(frozen)
    assert put(plant, declaration, frozen, "declaration.json").result.total_co2e == 100


def test_a_capture_keeps_its_stack_through_a_workbook_and_a_file_without_ids():
    plant = make_plant()
    declaration = plant.start()
    _, east = (add_stack(plant, declaration, name) for name in ("West", "East"))
    row = {"operation": "stored", "tonnes": "30", "site": "Site", "upstream_of_monitor": True}
    sections = {"captured": [row | {"stack": str(east.identity)}]}
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=sections)
    workbook, document = workbook_of(declaration), content_of(declaration).file.to_document()
    assert "East" in {cell.value for cells in opened(workbook).worksheets[0].iter_rows() for cell in cells}
    emptied(declaration)
    assert put(plant, declaration, workbook).file.sections["captured"] == sections["captured"]

    document["captured"] = [row | {"stack": "East"}]
    document["sources"] = [source | {"id": ""} for source in document["sources"]]
    assert put(plant, declaration, json.dumps(document).encode()).file.sections["captured"] == sections["captured"]
