"""A second fictional order, which changes every part of the law at once. Each answer is worked out beside it."""

from decimal import Decimal as D

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.checks import check_edition
from apps.protocols.editions.examples import example_problems
from apps.protocols.editions.model import read_edition
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import close, codes, reported, source

ORDER = "Fictional order"


def words(text):
    return {"en": text, "fr": text}


def row(name, **values):
    return {"label": words(name), "values": values, "citations": dict.fromkeys(values, ORDER)}


def given(kind, name, **keys):
    return {"type": kind, "label": words(name), **keys}


def step(symbol, formula, **keys):
    return {"label": words(symbol), "symbol": symbol, "unit": "t", "formula": formula, **keys}


def check(when, severity, code, message="Check", **keys):
    return {"when": when, "severity": severity, "code": code, "message": words(message), **keys}


def method(protocol, inputs, steps, example, **keys):
    heading = {"protocol": protocol, "title": words(protocol), "citation": ORDER}
    return heading | {"inputs": inputs, "steps": steps, "examples": [example], **keys}


LAGOON = method(
    "QC.98",
    {
        "built": given("year", "Built", symbol="Y"),
        "covered": given("flag", "Covered"),
        "lots": given(
            "table",
            "Lots",
            inputs={
                "sludge": given("choice", "Sludge", table="X-2"),
                "laid": given("number", "Laid in", symbol="y"),
                "mass": given("number", "Mass", symbol="M", unit="t"),
            },
        ),
        "flared": given("number", "Flared", symbol="R", unit="t", default="0"),
    },
    [
        step("G", "sum(lots, M * sludge.potential * exp(-sludge.rate * (year - y)))"),
        step("CH_4", "max(G - R, 0) * if(covered and Y >= 2020, 0.9, 1)", emits="CH4"),
        step("B", "R * 44 / 16", emits="biomass_co2"),
        step("N", "sum(lots, M) * 2 ^ -1", unit="kg", emits="N2O"),
    ],
    {"inputs": {"built": 2000, "lots": [{"sludge": "raw", "laid": 2031, "mass": 100}]}, "gases": {"CH4": "10"}},
    checks=[
        check("R > G", "error", "too_much_flared"),
        check("Y < 1990", "breach", "old_lagoon", "Built in {Y}, and not rebuilt by {year - 1}: {G * 1000} kg."),
    ],
)
GEOTHERMAL = method(
    "QC.16",
    {"energy": given("number", "Energy", symbol="Q", unit="GJ")},
    [step("CO_2", "Q * 0.005", emits="CO2"), step("X", "Q / 1000000", emits="SO2F2")],
    {"inputs": {"energy": "1000"}, "gases": {"CO2": "5", "SO2F2": "0.001"}},
)
AMENDMENT = {
    "extends": "qc-2024",
    "first_year": 2031,
    "title": words("A second fictional amendment"),
    "parameters": {"verification_threshold": {"value": "20000", "citation": ORDER}},
    "tables": {
        "A.1": {"rows": {"CH4": row("Methane", gwp="28"), "SO2F2": row("Example gas", gwp="4000")}},
        "1-1": {"rows": {"syngas": row("Syngas", heat_value="0.012")}},
        "1-3": {"rows": {"syngas": row("Syngas", co2="100", ch4="2", n2o="1")}},
        "X-2": {
            "title": words("Sludge"),
            "citation": ORDER,
            "columns": {"potential": {"label": words("Potential"), "unit": "t/t"}, "rate": {"label": words("Rate")}},
            "rows": {"raw": row("Raw", potential="0.1", rate="0.5"), "aged": row("Aged", potential="0.02", rate="0")},
        },
    },
    "fuels": {
        "syngas": {
            "label": words("Syngas"),
            "state": "gas",
            "heat_value": ["1-1", "syngas"],
            "co2": ["1-3", "syngas"],
            "other_gases": ["1-3", "syngas"],
        },
        "butane": None,
    },
    "equations": {
        "1-1": {"formula": "Combustible * PCS * FE * 0.001 * if(year >= 2032, 0.98, 0.99)", "citation": ORDER},
        "1-10": {"formula": "2 * Combustible * PCS * FE / 10 ^ 6", "citation": ORDER},
        "8-2": {"formula": "CaO_CV * 0.8 + MgO_CV", "citation": ORDER},
        "13-1": {"formula": "FE_N2O * P_AA * (1 - min(F_D, 0.9) * F_U)", "citation": ORDER},
        "14-1": {"formula": "sum(i, M_i * TC_i) * 44 / 12", "citation": ORDER},
    },
    "methods": {"qc98.lagoon": LAGOON, "qc16.geothermal": GEOTHERMAL, "qc1.steam": None},
    "eligibility": {
        "no_lagoons_at_mines": {
            "rank": 500,
            "methods": ["qc98.*"],
            "sectors": ["mining"],
            "barred_to": "verified",
            "citation": ORDER,
            "message": words("Not at a mine."),
        }
    },
}
EDITION = read_edition(AMENDMENT)
LOTS = [{"sludge": "raw", "laid": "2029", "mass": "1000"}, {"sludge": "Aged", "laid": "2010", "mass": "500 000 kg"}]


def declare(*sources, year=2031, **rest):
    return calculate(read_declaration({"report_year": year, "sources": list(sources), **rest}), EDITION)


def lagoon(**inputs):
    return source("qc98.lagoon", {"built": "2020", "lots": LOTS} | inputs)


def test_it_has_no_mistake_and_passes_its_examples():
    base = QUEBEC_EDITIONS.get("qc-2024")
    assert [*check_edition(EDITION, base), *example_problems(EDITION, base, required=True)] == []


@pytest.mark.parametrize(("year", "co2", "total"), [(2031, "1188", 1197), (2032, "1176", 1185)])
def test_a_new_fuel_under_new_equations_and_potentials(year, co2, total):
    # 12,000 GJ: 1,200 t less 1 or 2 %, then 0.048 × 28 + 0.024 × 310 = 8.784.
    result = declare(source("qc1.default_heat_value", {"fuel": "syngas", "quantity": "1000000"}), year=year)
    assert result.gases == {"CO2": D(co2), "CH4": D("0.048"), "N2O": D("0.024")}
    assert (result.total_co2e, result.can_submit) == (total, True)


LIME = [{"month": month, "type": "A", "quantity": "100", "cao": "0.9", "mgo": "0.02"} for month in range(1, 13)]
ADIPIC_ACID = {"production": "1000", "emission_factor": "0.3", "destruction": "0.95", "utilization": "0.5"}


@pytest.mark.parametrize(
    ("key", "inputs", "gas", "tonnes"),
    [
        ("qc8.lime", {"months": LIME}, "CO2", "888"),  # 1,200 × (0.72 + 0.02)
        ("qc13.adipic_acid", ADIPIC_ACID, "N2O", "165"),  # 300 × (1 − 0.9 × 0.5)
        ("qc14.lead", {"materials": [{"material": "Coke", "quantity": "600", "carbon_content": "0.9"}]}, "CO2", "1980"),
    ],
)
def test_new_formulas_hold_in_python_and_in_data(key, inputs, gas, tonnes):
    assert close(declare(source(key, inputs)).gases[gas], tonnes)


def test_a_new_protocol():
    # G = 100 ÷ e + 10 = 46.787944117; CH₄ = (G − 16) × 0.9; 44 t from the flare; 750 kg of N₂O.
    result = declare(lagoon(covered=True, flared="16"))
    assert close(result.gases["CH4"], "27.709149705")
    # 775.856 + 232.5, and 44 more in the total.
    assert (result.gases["N2O"], result.biomass_co2) == (D("0.75"), 44)
    assert (result.total_co2e, result.verification_co2e, result.findings) == (1053, 1009, [])
    assert "too_much_flared" in codes(declare(lagoon(flared="47")), "error")


def test_a_check_prints_years_as_years():
    [found] = declare(lagoon(built="1985", lots=LOTS[1:])).findings
    assert found.message.en == "Built in 1985, and not rebuilt by 2030: 10,000 kg."


def test_a_procedure_replaced_by_data_emits_a_new_gas_against_a_new_threshold():
    # 11,500 t of CO₂, and 2.3 t × 4,000.
    result = declare(source("qc16.geothermal", {"energy": "2300 TJ"}))
    assert (result.total_co2e, result.must_verify) == (20700, True)


def test_what_is_retired_cannot_be_filed():
    assert "unknown_method" in codes(declare(source("qc1.steam", {"fuel": "wood_waste", "steam": "1"})), "error")
    assert not declare(source("qc1.default_heat_value", {"fuel": "butane", "quantity": "1"})).can_submit


@pytest.mark.parametrize(
    ("sector", "other_tonnes", "is_barred"), [("mining", 20000, True), ("mining", 100, False), ("cement", 20000, False)]
)
def test_a_limit_may_hold_in_one_sector_only(sector, other_tonnes, is_barred):
    result = declare(lagoon(), reported(other_tonnes), identity={"establishment": {"sector": sector}})
    assert ("method_not_allowed" in codes(result.sources[0])) is is_barred
