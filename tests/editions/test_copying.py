import pytest

from apps.ministry.review.editions.copying import building_on, can_be_redrafted, copy_of_data, redraft
from apps.protocols.editions.law_checks import method_problems
from apps.protocols.editions.methods import with_method
from apps.protocols.editions.model import read_edition
from apps.protocols.engine.registry import method_in, methods_in, spec_in
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.conformance.cases import CASE_FILES, load_case
from tests.editions.factories import administrator
from tests.editions.writing import Desk

EDITION = QUEBEC_EDITIONS.get("qc-2024")
ENERGY = {"energy": "1000000"}
SORBENT = {"sorbent": "1000", "molar_ratio": "1", "molecular_weight": "100"}


@pytest.fixture
def desk(client, db):
    client.force_login(user := administrator(language="en"))
    return Desk(client, user)


def amended(**changes):
    return read_edition({"extends": "qc-2024", "first_year": 2030, "title": {"en": "Test", "fr": "Essai"}, **changes})


def copied(edition, key):
    spec = spec_in(edition, key)
    copy = copy_of_data(edition, key, spec, is_sound=True) if spec else building_on(key, method_in(edition, key))
    return with_method(edition, "qc90.copy", copy)


@pytest.mark.exhaustive
def test_a_copy_of_any_method_gives_what_the_original_gives():
    declarations = [load_case(path)["declaration"] for path in CASE_FILES if path.parent.name == "methods"]
    for year, source in [(each["report_year"], source) for each in declarations for source in each["sources"]]:
        edition = copied(QUEBEC_EDITIONS.for_year(year), source["method"])
        one, other = (calculate_source(key, source["inputs"], edition, year) for key in (source["method"], "qc90.copy"))
        for figure in ("calculated", "gases", "biomass_co2", "memo_co2", "category", "measured_gases", "minor"):
            assert getattr(one, figure) == getattr(other, figure), (source["method"], figure)


@pytest.mark.exhaustive
def test_no_draft_of_a_procedure_calculates_before_someone_has_finished_it():
    for method in methods_in(EDITION):
        if not spec_in(EDITION, method.key) and can_be_redrafted(method):
            spec = redraft(EDITION, method).spec
            assert spec.inputs and spec.steps, method.key  # noqa: PT018
            assert method_problems(with_method(EDITION, "qc90.copy", spec), "qc90.copy", spec), method.key


def test_a_copy_keeps_the_formula_in_force():
    edition = amended(equations={"14-1": {"formula": "M_i * TC_i * 4", "citation": "Test"}})
    inputs = {"materials": [{"material": "Coke", "quantity": "100", "carbon_content": "0.5"}]}
    assert calculate_source("qc90.copy", inputs, copied(edition, "qc14.lead"), 2030).gases == {"CO2": 200}


def test_a_copy_of_a_method_that_adds_to_the_shipped_one_adds_once():
    key = "qc1.acid_gas_scrubbing"
    added = {"protocol": "QC.1", "title": {"en": "More", "fr": "Plus"}, "citation": "Test", "borrows": key}
    edition = amended(methods={key: added | {"steps": [{"symbol": "E", "unit": "t", "formula": "60", "emits": "CO2"}]}})
    assert calculate_source("qc90.copy", SORBENT, copied(edition, key), 2030).gases == {"CO2": 500}


def test_an_exact_copy_of_a_procedure_is_ready_at_once(desk):
    assert "copy/" in desk.read("methods/qc16.geothermal/")
    desk.save("methods/qc16.geothermal/copy/?as=exact", protocol="QC.26", code="qc26.well")
    result = calculate_source("qc26.well", ENERGY, desk.edition, 2030)
    assert (result.protocol, result.gases) == ("QC.26", {"CO2": 7140})
    assert 'id="propose"' in desk.read("review/")


def test_a_draft_of_a_procedure_says_what_it_lacks_and_is_set_beside_the_original(desk):
    assert "Inputs left out" in desk.read("methods/qc1.default_heat_value/copy/")
    assert "as=draft" not in desk.read("methods/qc1.continuous_monitoring/copy/")
    desk.save("methods/qc16.geothermal/copy/?as=draft", code="qc26.well")
    page = "methods/qc26.well/"
    assert "The draft did not carry" in desk.read(page)
    assert not calculate_source("qc26.well", ENERGY, desk.edition, 2030).calculated
    assert 'id="propose"' not in desk.read("review/")

    desk.save(f"{page}steps/1/", emits="CO2", formula="7.14 * Q_E * 0.001")
    desk.save(f"{page}try/", "expected", keep="1", gas_CO2="7140", **{"inputs.energy": "1000000"})
    assert "Same tonnes" in desk.read(page)
    desk.save(f"{page}steps/1/", formula="7 * Q_E * 0.001")
    assert calculate_source("qc26.well", ENERGY, desk.edition, 2030).gases == {"CO2": 7000}
    assert "Other tonnes" in desk.read(page)
