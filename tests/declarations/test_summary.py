"""The page that a manager signs on, on screen and in the PDF."""

from io import BytesIO

import pytest
from django.urls import reverse
from django.utils import timezone
from lxml import html
from pypdf import PdfReader

from apps.declarations import report_parts
from apps.declarations.models import ImportedYear, SealedCopy
from apps.declarations.services import drafts, sources
from apps.other_reports.contaminants.regime import AirContaminants
from apps.support.storage.files import read
from tests.coal_units.factories import make_station
from tests.contaminants.factories import by_factor, turn_on
from tests.declarations.factories import GAS, make_plant
from tests.protocols.helpers import reported

WHY = "The monitor was being replaced."


@pytest.fixture
def plant(db, client):
    return in_english(client, make_plant())


def in_english(client, plant):
    plant.signatory.language = "en"
    plant.signatory.save()
    client.force_login(plant.signatory)
    return plant


def signing_page(client, declaration):
    return html.fromstring(client.get(reverse("declarations:sign", args=[declaration.pk])).content.decode())


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def summary_of(client, declaration):
    return words(signing_page(client, declaration).find_class("summary")[0])


def add(plant, declaration, name, tonnes, gas="CO2", *, biomass=False, category=None):
    inputs = reported(tonnes, gas, category=category)["inputs"]
    inputs["emissions"][0]["biomass"] = biomass
    return plant.add(declaration, "other.reported", inputs, name=name)


def mill(plant):
    """20,000.4 t of fossil CO₂, 60,000 t from biomass and 10 t of a landfill's CH₄, which counts 21 times."""
    ImportedYear.objects.create(establishment=plant.establishment, year=2021, total_co2e=75000, verification_co2e=19000)
    declaration = plant.start(2022)
    add(plant, declaration, "Kiln", "20000.4")
    add(plant, declaration, "Bark", 60000, biomass=True)
    add(plant, declaration, "Landfill", 10, "CH4", category="landfill")
    return declaration


def test_the_totals_last_year_the_main_sources_and_the_duties(plant, client):
    shown = summary_of(client, mill(plant))
    expected = [
        "Total emissions, with CO₂ from biomass 80,211 t",
        "Without CO₂ from biomass 20,211 t",
        "Total for 2021 (imported) 75,000 t CO₂e Up 6.9% this year",
        "Emissions that count toward verification 20,001 t",
        "Duty to report Yes.",
        "Duty to be verified No.",
        "Bark 60,000 74.8 60,000 Kiln 20,000.4 24.9 — Landfill 210 0.3 —",
        "The checks found no breach.",
    ]
    assert [each for each in expected if each not in shown] == []
    assert "do not add up" not in shown


def test_captured_biomass_does_not_lower_the_total_without_biomass(plant, client):
    declaration, row = mill(plant), {"operation": "stored", "site": "A well", "contact": "1 Main Street"}
    captured = [row | {"tonnes": "500"}, row | {"tonnes": "7000", "biomass": True}]
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections={"captured": captured})
    shown = summary_of(client, declaration)
    assert "with CO₂ from biomass 72,711 t CO₂e Without CO₂ from biomass 19,711 t" in shown
    assert "They do not add up to the total" in shown


def test_lesser_sources_are_one_line(plant, client):
    shown = summary_of(client, plant.draft(*range(100, 900, 100)))
    assert "Source 4 400 11.1 The 3 other sources 600 16.7" in shown
    assert "Total for 2015 None on record" in shown


def test_the_pdf_opens_on_the_page_that_was_signed_then_its_contents(plant, client, committed, monkeypatch):
    monkeypatch.setattr(report_parts, "MOST_LINES", 25)
    declaration = mill(plant)
    boiler = plant.add(declaration, inputs=GAS | {"quantity": "1000"}, monitoring_system=True)
    assert "It can be filed only with a written justification." in summary_of(client, declaration)
    drafts.justify(plant.preparer, declaration, {(str(boiler.identity), "monitoring_required"): WHY}, timezone.now())
    assert f"Justification: {WHY}" in summary_of(client, declaration)
    with committed():
        version = plant.sign(declaration, language="en")
    pdf = PdfReader(BytesIO(read(SealedCopy.objects.get().pdf)))
    pages = [" ".join(page.extract_text().split()) for page in pdf.pages]
    # 1,000 m³ of gas add 1.9 t.
    first = ("80,213", "20,213", "75,000", "Bark", "Duty to be verified", WHY, "I attest", version.submission.receipt)
    assert [each for each in first if each not in pages[0]] == []

    marks = {mark.title: pdf.get_destination_page_number(mark) for mark in flattened(pdf.outline)}
    assert (marks["Summary"], marks["Contents"], marks["Results in detail"]) == (0, 1, 2)
    targets = [pdf.named_destinations[link.get_object()["/Dest"]] for link in pdf.pages[1]["/Annots"]]
    assert pdf.get_destination_page_number(targets[-1]) == marks["Source 2: Bark"]
    assert "Source 2: Bark" in pages[1]
    assert "The 2 largest of the 4 sources follow." in " ".join(pages)
    assert [title for title in marks if title.startswith("Source ")] == ["Source 1: Kiln", "Source 2: Bark"]


def flattened(outline):
    return [mark for each in outline for mark in (flattened(each) if isinstance(each, list) else [each])]


def test_warnings_are_read_before_signing(plant, client):
    declaration = plant.start()
    plant.add(declaration, inputs={name: value for name, value in GAS.items() if name != "flowmeter"})
    assert "Warnings to read before signing Boiler —" in summary_of(client, declaration)


def test_each_part_of_the_detail_opens_and_says_if_the_draft_has_changed(plant, client):
    declaration = mill(plant)
    links = {
        words(part.find("summary")): part.get("hx-get") for part in signing_page(client, declaration).iter("details")
    }
    parts = {title: client.get(link).content.decode() for title, link in links.items()}
    assert plant.establishment.operator.neq in parts["Identification"]
    assert "Step" not in parts["Results in detail"]
    assert "80,210.4" in parts["How the totals are calculated"]
    assert not any("The declaration changed" in part for part in parts.values())

    kiln = declaration.draft.sources.get(name="Kiln")
    sources.save_source(plant.preparer, kiln, None, timezone.now(), inputs=reported(21000)["inputs"])
    assert "The declaration changed" in client.get(links["Results in detail"]).content.decode()
    nothing = client.get(reverse("declarations:signing_part", args=[declaration.pk, "correction"]))
    assert nothing.url == reverse("declarations:sign", args=[declaration.pk])


def test_a_contaminant_just_under_its_threshold_does_not_seem_to_reach_it(plant, client):
    turn_on()
    declaration = drafts.start_declaration(
        plant.preparer, plant.establishment, AirContaminants().key, 2024, timezone.now()
    )
    plant.add(declaration, "air.published_factor", by_factor("1", "64059.9", contaminant="SO2"), name="Furnace")
    assert "Sulphur dioxide 64.0599 64.06 No Furnace" in summary_of(client, declaration)


def test_a_coal_unit_is_summarized_against_its_limit(db, client):
    station = make_station()
    in_english(client, station.plant)
    shown = summary_of(client, station.report(station.register(), 2020))
    assert [
        each for each in ("Emission intensity", "The limit is met s. 3 (1) Yes", "Main sources") if each not in shown
    ] == []
