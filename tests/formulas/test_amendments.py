"""An edition's formula holds wherever its equation is used."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from apps.common.text import TextError
from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.model import read_edition
from apps.protocols.engine.registry import methods_in
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import source
from tests.protocols.samples import all_samples

GAS = {"fuel": "natural_gas", "use": "industrial", "quantity": "1000000"}


def amended(formulas):
    equations = {number: {"formula": text, "citation": "Test order"} for number, text in formulas.items()}
    return read_edition({"extends": "qc-2021", "first_year": 2030, "equations": equations})


def test_the_trace_shows_the_formula_that_gave_the_figure_and_cites_its_order():
    edition = amended({"1-9": "Q_s * R * 44.01 / MM_s * 0.9"})
    inputs = {"sorbent": "1000", "molar_ratio": "1", "molecular_weight": "100"}
    [step] = calculate_source("qc1.acid_gas_scrubbing", inputs, edition, 2030).trace
    assert (step.result.value, step.citation) == (Decimal("396.09"), "QC.1.3.6; Test order")
    assert step.formula == r"CO_2 = Q_s × R × \frac{44.01}{MM_s} × 0.9"


@pytest.mark.parametrize(
    ("number", "text", "words"),
    [
        ("1-9", "Q_s * K", "“K” is not among the symbols"),
        ("1-2", "sum(i, PCS_i) * Combustible_i", r"inside sum\(i, …\)"),
    ],
)
def test_an_amendment_keeps_to_the_equation_s_symbols(number, text, words):
    [equation, *_] = (e for m in methods_in(amended({})) for e in m.equations if e.number == number)
    with pytest.raises(TextError, match=words):
        equation.amended(text, "Test order")


def test_a_formula_that_divides_by_zero_is_a_finding():
    result = calculate_source("qc1.default_heat_value", GAS, amended({"1-1": "Combustible / (FE - FE)"}), 2030)
    assert not result.calculated
    assert "not_calculable" in {finding.code for finding in result.findings}


@pytest.mark.parametrize(("covered_until", "equation", "tonnes"), [(None, "1-3", 3000), (2030, "1-5", 6000)])
def test_1_3_and_1_5_can_be_amended_apart(covered_until, equation, tonnes):
    boiler = source("qc1.steam", {"fuel": "wood_waste_dry", "steam": "1000", "boiler_ratio": "3"})
    file = read_declaration({"report_year": 2030, "sources": [boiler], "covered_until": covered_until})
    result = calculate(file, amended({"1-3": "Vapeur * C", "1-5": "Vapeur * C * 2"}))
    assert (result.sources[0].trace[0].equation, result.biomass_co2) == (equation, tonnes)


def figures(result):
    """Without the steps, so that a step whose result goes nowhere does not count."""
    reported = [item.value for item in result.reported]
    return result.gases, result.biomass_co2, result.memo_co2, reported, result.calculated


def test_no_numbered_equation_is_computed_outside_its_formula():
    """Each is scaled in turn, in every example that uses it. Its step must scale, and a figure must move."""
    amendment, tried, without_effect = amended({"1-9": "0"}).equations["1-9"], set(), set()
    for sample in (sample for sample in all_samples() if not sample["method"].startswith("coal.")):
        year = sample["report_year"]
        edition = QUEBEC_EDITIONS.for_year(year)
        before = calculate_source(sample["method"], sample["inputs"], edition, year)
        for step in {step.equation: step for step in reversed(before.trace) if step.equation}.values():
            scaled = replace(amendment, formula=f"({step.expression}) * 0.875")
            changed = replace(edition, equations={step.equation: scaled})
            after = calculate_source(sample["method"], sample["inputs"], changed, year)
            assert scaled.formula in {each.expression for each in after.trace}, step.equation
            tried.add(step.equation)
            if step.result.value and figures(after) == figures(before):
                without_effect.add((sample["method"], step.equation))
    assert without_effect == set()
    latest = QUEBEC_EDITIONS.for_year(2021)
    assert {equation.number for method in methods_in(latest) for equation in method.equations} - {""} <= tried
