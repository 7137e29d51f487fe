"""Ticking equipment, and the methods that follow."""

import msgspec
import pytest

from apps.plant.catalogue import equipment_in, matches
from apps.plant.choosing import choose_method, explain, starting_inputs
from apps.protocols.calculate import GREENHOUSE
from tests.declarations.factories import GAS, make_plant
from tests.facilities.factories import make_installation
from tests.plant.pages import tick, tree, url, words
from tests.ui.browsing import switch_language

EDITION = GREENHOUSE.editions.for_year(2025)


def chosen(key, fuel, record, edition=EDITION):
    equipment = next(each for each in equipment_in(edition) if each.key == key)
    inputs = starting_inputs(equipment, fuel, record, "industrial", edition)
    method = choose_method(equipment, record, inputs, edition, 2025)
    return method.key, explain(method, inputs, edition, 2025).en


def sources(declaration):
    return [(source.name, source.method) for source in declaration.draft.sources.all()]


@pytest.mark.parametrize(
    ("key", "fuel", "record", "method", "outlook"),
    [
        ("natural_gas", "natural_gas", "bills", "qc1.default_heat_value", "Still allowed from 25,000 t."),
        ("natural_gas", "natural_gas", "heat_value", "qc1.measured_heat_value", "between 36.3 and 40.98 MJ/m³"),
        ("natural_gas", "natural_gas", "analyses", "qc1.measured_heat_value", "Still allowed"),
        ("natural_gas", "natural_gas", "stack", "qc1.continuous_monitoring", "must be used"),
        ("heating_oil", "light_fuel_oil_2", "bills", "qc1.default_heat_value", "Still allowed"),
        ("diesel", "diesel", "bills", "qc1.default_heat_value", "(QC.1.3.1): it will take analyses of its carbon"),
        ("diesel", "diesel", "analyses", "qc1.carbon_content", "Still allowed"),
        ("emergency_generator", "diesel", "bills", "qc1.default_heat_value", "whatever the plant emits"),
        ("bark", "wood_waste_wet", "bills", "qc1.default_heat_value", "it will take the steam produced"),
        ("bark", "wood_waste_wet", "steam", "qc1.steam", "Still allowed"),
        ("bark", "wood_waste_wet", "analyses", "qc1.carbon_content", "Still allowed"),
        ("mill_kiln", "natural_gas", "bills", "qc10.fuel_default_heat_value", "Still allowed"),
        ("other_fuel", "other_liquid", "bills", "qc1.carbon_content", "needs its analyses"),
        ("power_plant", "natural_gas", "heat_value", "qc16.measured_heat_value", "no longer allowed (QC.16.3.2 (1))"),
        ("power_plant", "natural_gas", "analyses", "qc16.carbon_content", "Still allowed"),
    ],
)
def test_the_simplest_method_that_the_records_and_qc_1_3_allow(key, fuel, record, method, outlook):
    found, explanation = chosen(key, fuel, record)
    assert (found, outlook in explanation) == (method, True), explanation


def test_the_choice_follows_the_editions_table():
    amended = msgspec.structs.replace(EDITION, id="amended", eligibility={"other_fuels_by_heat_value": None})
    assert chosen("diesel", "diesel", "analyses", amended)[0] == "qc1.measured_heat_value"


@pytest.mark.exhaustive
@pytest.mark.parametrize("year", [2011, 2025])
def test_every_fuel_and_record_has_a_method(year):
    edition = GREENHOUSE.editions.for_year(year)
    lacking = [
        (each.key, fuel, record)
        for each in equipment_in(edition)
        for fuel in (each.fuels_in(edition) if each.family else ())
        for record in each.records_in(edition)
        if not choose_method(each, record, starting_inputs(each, fuel, record, "industrial", edition), edition, year)
    ]
    assert lacking == []


@pytest.mark.parametrize(
    ("query", "key"),
    [
        ("écorce", "bark"),
        ("Liqueur noire", "recovery_furnace"),
        ("black liquor", "recovery_furnace"),
        ("generatrices", "emergency_generator"),
        ("facture", "natural_gas"),
        ("GPL", "propane"),
        ("chargeuse", "mobile"),
    ],
)
def test_a_plants_own_words_find_its_equipment(query, key):
    found = [each.key for each in equipment_in(EDITION) if matches(query, each.searched_text(EDITION))]
    assert key in found
    assert "zinc" not in found


def test_changing_language_keeps_the_ticks_and_their_answers(plant, client):
    page = client.get(url("equipment", plant.start(2025)))
    shown = tree(switch_language(client, page, "en", natural_gas="on", **{"natural_gas-record": "analyses"}))
    assert shown.xpath("//input[@name='natural_gas']/@checked")
    assert shown.xpath("//input[@name='natural_gas-record'][@checked]/@value") == ["analyses"]


def test_a_sector_is_proposed_its_own_equipment_and_a_search_keeps_the_ticks(db, client):
    mill = make_plant(sector="pulp_and_paper")
    client.force_login(mill.preparer)
    page = url("equipment", declaration := mill.start(2025))
    proposed = set(tree(client.get(page)).xpath("//form/ul/li/div/input/@name"))
    assert {"natural_gas", "bark", "recovery_furnace", "mill_kiln", "landfill", "mobile"} <= proposed
    assert not {"zinc", "lime_kiln", "scrubber"} & proposed
    found = tree(client.post(page, {"search": "1", "query": "zinc", "bark": "on", "bark-fuels": ["wood_waste_wet"]}))
    assert found.xpath("//li[@data-words][not(@hidden)]/div/input/@name") == ["bark", "zinc"]
    assert found.xpath("//input[@checked]/@name") == ["bark", "bark-fuels"]
    assert sources(declaration) == []


def test_records_are_asked_for_and_never_assumed(plant, client):
    declaration = plant.start(2025)
    assert "gaz naturel – " in words(tick(client, declaration, natural_gas={}, emergency_generator={}))
    assert "Cochez au moins" in words(client.post(url("equipment", declaration), {"query": ""}))
    assert sources(declaration) == []


def test_going_back_adds_nothing_and_changes_only_blank_sources(plant, client):
    declaration = plant.start(2025)
    for record in ("bills", "bills", "heat_value"):
        tick(client, declaration, natural_gas={"record": record, "count": 2}, emergency_generator={})
    assert sources(declaration) == [
        ("Gaz naturel 1", "qc1.measured_heat_value"),
        ("Gaz naturel 2", "qc1.measured_heat_value"),
        ("Génératrice de secours", "qc1.default_heat_value"),
    ]
    assert "modifié selon vos réponses" in client.get(declaration.get_absolute_url()).text
    filled = plant.start(2024)
    plant.add(filled)
    tick(client, filled, natural_gas={"record": "heat_value"})
    assert [(source.method, source.inputs) for source in filled.draft.sources.all()] == [
        ("qc1.default_heat_value", GAS)
    ]


def test_the_use_and_the_installation_are_settled_from_the_description(db, client):
    hospital = make_plant(naics_code="622111")
    client.force_login(hospital.preparer)
    place = make_installation(hospital.establishment)
    tick(client, declaration := hospital.start(2025), natural_gas={"record": "meters"})
    source = declaration.draft.sources.get()
    assert source.inputs == {"fuel": "natural_gas", "use": "commercial", "flowmeter": "own"}
    assert source.installation == place
