"""Slips that must not be signed in silence, beside the honest filings that resemble them."""

from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, declare, monitored, reported, run, source

GAS = {"fuel": "natural_gas", "use": "industrial", "quantity": "1000000"}
WASTE = {"fuel": "municipal_solid_waste", "steam": "1000", "boiler_ratio": "3"}


def monthly(fuel, **last):
    usual = {"quantity": "100", "carbon_content": "0.85", "heat_value": "30"}
    rows = [{"start": f"2016-{month:02}-01", **usual, **(last if month == 12 else {})} for month in range(1, 13)]
    return {"fuel": fuel, "use": "industrial", "periods": rows}


@pytest.mark.parametrize(
    ("method", "inputs", "is_doubted"),
    [
        ("qc1.carbon_content", monthly("coal_coke", carbon_content="0"), True),
        ("qc4.fuel_carbon_content", monthly("coal_coke", carbon_content="0.85 %"), True),
        ("qc1.carbon_content", monthly("heavy_fuel_oil", carbon_content="850"), True),
        ("qc1.carbon_content", monthly("coal_coke", carbon_content="0", quantity="0"), False),
        ("qc1.carbon_content", monthly("coal_coke", carbon_content=None), False),
        ("qc1.carbon_content", monthly("coal_coke", heat_value="0.03"), False),
        ("qc1.default_heat_value", GAS | {"ch4_factor": "0"}, True),
        ("qc1.default_heat_value", GAS | {"ch4_factor": "0.5"}, False),
        ("qc1.steam", WASTE | {"co2_factor": "0.0856"}, True),
        ("qc1.steam", WASTE | {"co2_factor": "0.0856 kg/MJ"}, False),
        ("qc16.steam", WASTE | {"boiler_ratio": "0.003"}, True),
        ("qc1.acid_gas_scrubbing", {"sorbent": "10", "molar_ratio": "1", "molecular_weight": "0.1"}, True),
    ],
)
def test_an_analysis_or_factor_of_zero_or_in_another_unit_is_a_breach(method, inputs, is_doubted):
    result = run(method, **inputs)
    assert result.calculated
    assert ("value_in_doubt" in codes(result, "breach")) == is_doubted


@pytest.mark.parametrize(("fraction", "warned"), [("0.95", True), ("0.1", False)])
def test_coal_whose_samples_are_mostly_biomass_is_pointed_out(fraction, warned):
    samples = [{"date": f"2016-{month:02}-15", "biomass_fraction": fraction} for month in (2, 5, 8, 11)]
    result = run("qc1.default_heat_value", fuel="anthracite", use="industrial", quantity="10", biomass_samples=samples)
    assert ("implausible_value" in codes(result), codes(result, "breach")) == (warned, set())


@pytest.mark.parametrize(("measured", "can_submit"), [(1860, True), (1000, False)])
def test_a_stack_slightly_under_its_gas_can_be_justified(measured, can_submit):
    # The gas gives 1,878 t.
    fuels = [GAS, {"fuel": "wood_waste_wet", "quantity": "5"}]
    reasons = dict.fromkeys(("negative_emissions", "stack_gap"), "Within the monitor's accuracy")
    result = declare(monitored(measured, inputs={"fuels": fuels}, justifications=reasons))
    assert (result.gases["CO2"], result.biomass_co2, result.can_submit) == (D(measured), 0, can_submit)


def in_2021(entry, total, **past):
    history = [{"report_year": 2020, "total_co2e": total, "verification_co2e": total, **past}]
    return declare(entry, year=2021, history=history)


@pytest.mark.parametrize(
    "entry",
    [
        reported(59600, category="landfill"),
        source("qc17.import_default_factor", {"region": "pjm", "electricity": "100000"}),
    ],
)
def test_what_2021_moves_out_of_a_figure_is_no_change(entry):
    assert "change_unexplained" not in codes(in_2021(entry, 59600))
    assert "change_unexplained" in codes(in_2021(entry, 596), "breach")


@pytest.mark.parametrize(("method", "is_absent"), [("qc1.default_heat_value", False), ("qc8.lime", True)])
def test_a_renamed_source_is_not_absent_where_the_history_has_no_tonnes(method, is_absent):
    boiler = source("qc10.fuel_default_heat_value", GAS, name="New name")
    result = in_2021(boiler, 1890, sources=[{"name": "Old name", "method": method}])
    assert ("source_absent" in codes(result)) == is_absent


@pytest.mark.parametrize(
    ("operations", "severities"),
    [
        ({"captured": 2000, "stored": 2000}, ["breach"]),
        ({"captured": 2000, "stored": 1500, "transferred": 495}, ["breach"]),
        ({"captured": 2000, "stored": 700}, ["warning"]),
        ({"stored": 2000, "transferred": 2000}, []),
    ],
)
def test_co2_captured_and_then_stored_is_not_taken_off_twice_in_silence(operations, severities):
    rows = [{"operation": name, "tonnes": str(tonnes), "site": "Site"} for name, tonnes in operations.items()]
    result = declare(reported(9000), year=2021, captured=rows)
    assert [found.severity for found in result.findings if found.code == "possible_double_count"] == severities
