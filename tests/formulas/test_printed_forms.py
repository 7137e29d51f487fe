"""An amendment may be written as the regulation prints the equation, with the declaration's names for its tables."""

from decimal import Decimal as D

import pytest

from apps.common.text import TextError
from apps.protocols.editions.model import read_sound_edition
from apps.protocols.engine import Table
from apps.protocols.engine.registry import all_methods
from apps.protocols.engine.sources import calculate_source
from apps.protocols.formulas import parse, symbol_key
from apps.protocols.formulas.numbered import SAME_IN_EVERY_ROW, TABLES
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.data_methods.writing import KEY, ORDER, amend, co2, document, field, method, number, run
from tests.protocols.samples import all_samples

HALVES = [{"start": f"2030-{month}-01", "quantity": "1000", "heat_value": "0.04"} for month in ("01", "07")]
GAS = "qc1.measured_heat_value", {"fuel": "natural_gas", "use": "industrial", "periods": HALVES}
COKE, STEEL = (
    {"material": "M", "quantity": tonnes, "carbon_content": share}
    for tonnes, share in (("100", "0.8"), ("500", "0.01"))
)
LEAD = "qc14.lead", {"materials": [COKE, STEEL]}
FURNACE = "qc7.iron_and_steel", {"consumed": [COKE], "produced": [STEEL], "ch4": "0"}
RAW_MEAL = (
    "qc4.organic_carbon",
    {"materials": [{"material": n, "quantity": "1000", "organic_carbon": "0.002"} for n in "ab"]},
)


def equation(name, formula):
    return {name: {"formula": formula, "citation": ORDER}}


@pytest.mark.parametrize(
    ("name", "formula", "source", "tonnes"),
    [
        # 80 GJ at 49.01 kg
        ("1-2", "sum(periods, Combustible_i * PCS_i) * FE * 0.002", GAS, "7.8416"),
        ("1-2", "sum(i, Combustible * PCS * FE_i * 0.002) + 1", GAS, "8.8416"),
        ("1-2", "if(0 < PCS < 1, Combustible * PCS * FE * 0.002, 0)", GAS, "7.8416"),
        ("1-2", "7", GAS, "7"),
        ("4-5", "TCO_MP * MP * 4", RAW_MEAL, "16"),
        ("7-3", "(sum(consumed, M_i * TC_i) - sum(produced, M_i * TC_i)) * 4", FURNACE, "300"),
        ("14-1", "0.5 * sum( materials , M_i * TC_i) * 8", LEAD, "340"),
    ],
)
def test_each_form_gives_its_figure(name, formula, source, tonnes):
    assert run(amend(equations=equation(name, formula)), source[0], **source[1]).gases["CO2"] == D(tonnes)


@pytest.mark.parametrize(
    ("name", "formula", "words"),
    [
        ("3-1", "sum(months, CNA) * PM", r"character 20 .*“PM” has a value for each row"),
        ("1-2", "sum(months, Combustible)", "not among the tables: i, periods"),
        ("7-3", "sum(k, M)", "not among the tables"),
        ("14-1", "sum(materials, M_i * TC_i) - 100", "no table “materials”"),
        ("14-1", "sum(materials, M_i) * TC_i", "no table “materials”"),
        ("16-3", "P * 0.001", "“P” is not among"),
        ("17-1", "CO_2 * MWh", "“MWh” is not among"),
    ],
)
def test_what_could_mean_something_else_is_refused(name, formula, words):
    with pytest.raises(TextError, match=words):
        amend(equations=equation(name, formula))


def test_an_amendment_of_an_editions_own_method_is_checked_against_its_inputs():
    own = method({"rows": field("table", inputs={"q": number("Q")})}, co2("sum(rows, Q)", equation="99-1"))
    with pytest.raises(TextError, match="As equation 99-1 is amended"):
        read_sound_edition(document(methods={KEY: own}, equations=equation("99-1", "sum(rows, 1) * Q")))


def test_every_numbered_sum_is_named_after_a_table_of_its_method():
    named = set()
    for each in all_methods():
        tables = {name for name, found in each.inputs.fields().items() if isinstance(found, Table)}
        for summed in (found for found in each.equations if found.number and found.parsed.tables):
            assert set(TABLES[summed.number].values()) == set(summed.parsed.tables)
            named |= {summed.number} if tables >= set(TABLES[summed.number]) else set()
    # 9-1 adds up days, which come from its table of hours.
    assert set(TABLES) - named == {"9-1"}


def test_the_symbols_that_may_leave_a_sum_are_those_given_once_for_all_rows():
    given_once = {}
    for sample in (sample for sample in all_samples() if sample["method"].startswith("qc")):
        year = sample["report_year"]
        result = calculate_source(sample["method"], sample["inputs"], QUEBEC_EDITIONS.for_year(year), year)
        for step in (step for step in result.trace if step.equation in TABLES):
            sums = [node for node in parse(step.expression).tree.walk() if node.kind == "sum"]
            inside = {symbol_key(node.text) for each in sums for node in each.walk() if node.kind == "symbol"}
            once = inside & {symbol_key(term.symbol) for term in step.terms}
            given_once[step.equation] = given_once.get(step.equation, once) & once
    assert {name: once for name, once in given_once.items() if once} == {
        name: set(map(symbol_key, symbols)) for name, symbols in SAME_IN_EVERY_ROW.items()
    }
