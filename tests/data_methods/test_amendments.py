"""Fuels, uses, formulas, eligibility, and methods replaced or retired."""

import json
from decimal import Decimal

import pytest

from apps.common.canonical import canonical_json, to_document
from apps.protocols.data_methods.checking import method_problems
from apps.protocols.editions.differences import changed_methods, differences
from apps.protocols.editions.examples import run_examples
from apps.protocols.editions.files import edition_file, extended, shipped_editions
from apps.protocols.editions.model import read_edition
from apps.protocols.engine.registry import all_methods, method_in, specs_in
from apps.protocols.regimes import all_calculators
from tests.contaminants.factories import LISTING
from tests.data_methods.writing import (
    KEY,
    ORDER,
    amend,
    check,
    co2,
    declare,
    field,
    method,
    new_row,
    number,
    run,
    step,
    table,
    words,
)
from tests.protocols.helpers import codes

BASE = shipped_editions()["qc-2021"]
DEFAULTS = "qc1.default_heat_value"
SORBENT = {"sorbent": 1000, "molar_ratio": 1, "molecular_weight": 100}
COAL = {"purchases": [{"basin": "illinois", "mine": "underground", "quantity": "50000"}]}
DIESEL = {"method": DEFAULTS, "inputs": {"fuel": "diesel", "quantity": 10}}


def fuel(state, heat="1-1", factors="1-3", **keys):
    rows = {"heat_value": [heat, "new"], "co2": [factors, "new"], "other_gases": [factors, "new"]}
    return {"new": {"label": words("New"), "state": state, **rows, **keys}}


def rows(heat_value, **more):
    factors = new_row(co2="50", ch4="1", n2o="2")
    return {"1-1": {"rows": {"new": new_row(heat_value=heat_value) | more}}, "1-3": {"rows": {"new": factors}}}


@pytest.mark.parametrize(
    ("state", "tables", "quantity", "unit"),
    [
        ("solid", rows("20"), "1000", "GJ/t"),
        ("gas", rows("0.02"), "1000000", "GJ/m³"),
        ("gas", rows("20", units={"heat_value": "MJ/m³"}), "1000000", "GJ/m³"),
    ],
)
def test_a_new_fuel_is_burnt_in_its_own_unit(state, tables, quantity, unit):
    result = run(amend(tables=tables, fuels=fuel(state)), DEFAULTS, fuel="new", quantity=quantity)
    assert result.gases == {"CO2": 1000, "CH4": Decimal("0.02"), "N2O": Decimal("0.04")}
    assert unit in [factor.unit for factor in result.factors]


def test_a_fuel_may_read_a_new_table_in_other_units():
    units = {"heat_value": "MJ/L", "co2": "t/GJ", "ch4": "kg/GJ", "n2o": "g/GJ"}
    tables = {"X-2": table(units, new={"heat_value": "20", "co2": "0.05", "ch4": "0.001"})}
    result = run(amend(tables=tables, fuels=fuel("liquid", "X-2", "X-2")), DEFAULTS, fuel="new", quantity=1000)
    assert (result.gases, result.not_calculated) == ({"CO2": 1000, "CH4": Decimal("0.02")}, ["N2O"])


def test_a_new_use_picks_its_row():
    edition = amend(uses={"mining": words("Mining")}, tables={"1-7": {"rows": {"mining": new_row(ch4="5", n2o="1")}}})
    result = run(edition, DEFAULTS, fuel="natural_gas", use="mining", quantity="1000000")
    assert result.gases["CH4"] == Decimal("0.1916")


def test_a_fuel_can_be_changed_in_part_or_retired():
    edition = amend(fuels={"diesel": {"biomass": True}, "naphtha": None})
    assert run(edition, DEFAULTS, fuel="diesel", quantity=10).biomass_co2 == Decimal("26.62999")
    assert codes(run(edition, DEFAULTS, fuel="naphtha", quantity=10), "error") == {"invalid_input"}


def test_the_table_of_eligibility_can_lose_and_gain_a_row():
    assert "method_not_allowed" in codes(declare(BASE, DIESEL, covered_until=2030))
    opened = amend(eligibility={"other_fuels_by_default": {"except_fuels": ["natural_gas", "diesel"]}})
    assert "method_not_allowed" not in codes(declare(opened, DIESEL, covered_until=2030))
    row = {"rank": 5, "methods": ["qc1.acid*"], "barred_to": "everyone", "citation": ORDER, "message": words("No.")}
    assert "method_not_allowed" in codes(run(amend(eligibility={"new": row}), "qc16.acid_gas_scrubbing", **SORBENT))


def test_retiring_a_method_retires_its_borrowers_and_keeps_the_inputs_in_view():
    edition = amend(methods={"qc5.coal_storage": None})
    for key in ("qc5.coal_storage", "qc16.coal_storage"):
        result = run(edition, key, **COAL)
        assert [(each.code, "withdraws" in each.message.en) for each in result.findings] == [("unknown_method", True)]
        assert [cell.en for cell in result.tables[0].rows[0]] == ["illinois", "underground", "50000"]
    assert changed_methods(BASE, edition) == {"qc5.coal_storage": "retired", "qc16.coal_storage": "retired"}


def test_a_replaced_method_keeps_its_category_and_its_borrowers_follow():
    written = method({"tonnes": number("Q")}, step("E", "Q / 1000", emits="CH4"), protocol="QC.5")
    edition = amend(methods={"qc5.coal_storage": written})
    for key, protocol in (("qc5.coal_storage", "QC.5"), ("qc16.coal_storage", "QC.16")):
        result = declare(edition, {"method": key, "inputs": {"tonnes": 2000}})
        assert (result.gases, result.verification_co2e, result.sources[0].protocol) == ({"CH4": 2}, 0, protocol)
    assert method_in(edition, "qc5.coal_storage").protocol.title.en == "Coal storage"


def test_any_method_can_be_replaced_or_retired_without_stopping_those_that_borrow_it():
    lent = {each.lender.key for each in all_methods() if each.lender}
    written = method({"fuel": field("choice", options=["oil"]), "a": number("A")}, co2("A"))
    replaced, retired = amend(methods=dict.fromkeys(lent, written)), amend(methods=dict.fromkeys(lent))
    for each in (each for each in all_methods() if each.lender):
        assert method_in(retired, each.key) is None
        assert run(replaced, each.key, fuel="oil", a=3).gases == {"CO2": 3}, each.key


def test_a_method_can_borrow_another_or_add_to_the_one_that_ships():
    more = method({"lost": number("L")}, co2("L"), checks=[check("L > 1")], borrows="qc1.acid_gas_scrubbing")
    edition = amend(methods={"qc1.acid_gas_scrubbing": more, KEY: method({}, borrows="qc1.acid_gas_scrubbing")})
    result = run(edition, **SORBENT, lost=10)
    assert (result.gases, result.protocol, codes(result)) == ({"CO2": 450}, "QC.99", {"doubt"})


def test_last_years_method_need_not_be_kept_once_it_is_withdrawn():
    edition = amend(methods={"qc5.coal_storage": None, KEY: method({"a": number("A")}, co2("A"))})
    past = {"report_year": 2029, "total_co2e": 5, "verification_co2e": 5}
    for last_year, is_changed in (("qc5.coal_storage", False), ("qc1.acid_gas_scrubbing", True)):
        history = [past | {"sources": [{"name": "Pile", "method": last_year}]}]
        result = declare(edition, {"name": "Pile", "method": KEY, "inputs": {"a": 5}}, history=history)
        assert ("method_changed" in codes(result)) == is_changed


def test_a_new_formula_holds_in_a_method_given_as_data_and_in_its_examples():
    example = {"inputs": {"a": 2}, "gases": {"CO2": "6"}}
    written = method({"a": number("A")}, co2("A", equation="99-1"), examples=[example])
    edition = amend(methods={KEY: written}, equations={"99-1": {"formula": "3 * A", "citation": ORDER}})
    assert run(edition, a=5).gases == {"CO2": 15}


def test_an_edition_reads_back_from_a_frozen_version_with_its_inputs_in_order():
    inputs = {"z": field("flag"), "a": number("A", when="z", default=1)}
    edition = amend(
        methods={KEY: method(inputs, co2("A"), examples=[{"inputs": {"z": True, "a": 2}, "gases": {"CO2": 2}}])}
    )
    for copy in (canonical_json(edition), edition_file(edition)):
        again = read_edition(json.loads(copy))
        assert (again, list(method_in(again, KEY).inputs.fields())) == (edition, ["z", "a"])


def test_an_edition_of_the_first_release_has_the_base_and_can_be_extended():
    parts = ("fuels", "uses", "equations", "methods", "eligibility")
    old = read_edition({key: value for key, value in to_document(BASE).items() if key not in parts})
    assert declare(old, DIESEL).gases["CO2"] == Decimal("26.62999")
    later = extended(extended(old, {"methods": {"qc5.coal_storage": None}}), {"fuels": {"naphtha": None}})
    assert (method_in(later, "qc5.coal_storage"), "naphtha" in later.all_fuels()) == (None, False)


def test_a_frozen_method_with_a_mistake_is_a_finding():
    frozen = to_document(BASE) | {"methods": {KEY: method({"a": number("A")}, co2("A * B"))}}
    assert codes(run(read_edition(frozen), a=1)) == {"unknown_method"}


def test_the_comparison_shows_each_part_of_the_law():
    edition = amend(
        first_year=2021,
        fuels={"diesel": {"biomass": True}},
        uses={"mining": words("Mining")},
        equations={"1-9": {"formula": "Q_s", "citation": ORDER}},
        methods={KEY: method({"a": number("A")}, co2("A"))},
        eligibility={"gas_by_default": None},
    )
    parts = {each.path[0] for each in differences(BASE, edition)}
    assert parts == {"fuels", "uses", "equations", "methods", "eligibility"}
    changed = {KEY: "added", "qc1.acid_gas_scrubbing": "changed", "qc16.acid_gas_scrubbing": "changed"}
    assert changed_methods(BASE, edition) == changed


@pytest.mark.parametrize("calculator", all_calculators(), ids=lambda each: each.regime)
def test_what_ships_as_data_has_no_mistake_and_passes_its_examples(calculator):
    edition = calculator.editions.all()[-1]
    if calculator.regime == "air_contaminants":
        # Its list of contaminants ships empty.
        edition = extended(edition, {"tables": LISTING["tables"]})
    keys = [each.key for each in all_methods(calculator.regime)]
    assert len(keys) == len(set(keys))
    for key, spec in specs_in(edition).items():
        problems = method_problems(edition, key, spec)
        problems += [problem for outcome in run_examples(edition, key) for problem in outcome.problems]
        assert [problem.located().en for problem in problems] == []
