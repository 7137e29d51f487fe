"""Stacks, the sources that they measure, biomass and capture. Expected tonnes are worked out from the tables."""

from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, declare, monitored, reported, run, source
from tests.protocols.process_inputs import year_of
from tests.protocols.test_qc4 import CLINKER

# Tables 1-1, 1-3 and 1-4: 18 GJ/t × 52.8 kg/GJ, and 0.03832 GJ/m³ × 49.01 kg/GJ.
WOOD, WOOD_CO2 = {"fuel": "wood_waste_wet", "quantity": "80000"}, D("76032")
GAS_PER_MILLION = D("1878.0632")
OIL = {"fuel": "heavy_fuel_oil", "use": "industrial", "quantity": "10000"}
QUARTERS = [{"date": f"2016-{month:02}-01", "biomass_fraction": "0.7"} for month in (1, 4, 7, 10)]


def gas(millions):
    return {"fuel": "natural_gas", "use": "industrial", "quantity": str(millions * 10**6)}


def stack(tonnes, *fuels, name="Stack", method="qc1.continuous_monitoring", year=2016, measured_by="", **inputs):
    return monitored(tonnes, year, method, {"fuels": list(fuels), **inputs}, name=name, measured_by=measured_by)


def boiler(inputs, measured_by="Stack", **rest):
    return source("qc1.default_heat_value", inputs, name="Boiler", measured_by=measured_by, **rest)


def capture(tonnes, upstream, **rest):
    row = {"operation": "stored", "tonnes": tonnes, "site": "X", "contact": "Y", "upstream_of_monitor": upstream}
    return [row | rest]


def blocking(result):
    return {found.code for found in result.findings if found.blocks}


@pytest.mark.parametrize(("answer", "millions"), [(False, 31), (True, 16)])
def test_the_filer_says_whether_a_fuel_at_the_stack_and_in_a_source_is_the_same(answer, millions):
    fossil = millions * GAS_PER_MILLION
    result = declare(stack(WOOD_CO2 + fossil, WOOD, gas(16), includes_sources=answer), boiler(gas(15)))
    assert (result.gases["CO2"], result.biomass_co2, blocking(result)) == (fossil, WOOD_CO2, set())
    assert [use.quantity for use in result.fuels if use.fuel == "natural_gas"] == [millions * 10**6]


def test_until_that_is_said_nothing_is_signed_and_a_click_says_it():
    result = declare(stack(100000, WOOD, gas(15)), boiler(gas(15)))
    assert blocking(result) == {"same_fuel_unsettled"}
    assert [proposal.inputs for proposal in result.sources[0].proposals] == [
        {"includes_sources": "true"},
        {"includes_sources": "false"},
    ]


def test_a_stacks_quantity_cannot_include_a_larger_one():
    result = declare(stack(109500, WOOD, gas(1), includes_sources=True), boiler(gas(15)))
    assert (blocking(result), result.gases["CO2"]) == ({"same_fuel_unsettled"}, 16 * GAS_PER_MILLION)


def test_biomass_entered_only_as_a_measured_source_is_set_apart_at_the_stack():
    result = declare(stack(WOOD_CO2 + GAS_PER_MILLION, gas(1)), boiler(WOOD))
    assert (result.gases["CO2"], result.biomass_co2, blocking(result)) == (GAS_PER_MILLION, WOOD_CO2, set())


def test_what_another_stack_measured_is_fossil_and_its_sources_count_once():
    inner = stack(20000, name="Inner", measured_by="Stack")
    result = declare(boiler(gas(10), "Inner"), stack(WOOD_CO2 + 20000, WOOD), inner)
    assert (result.gases["CO2"], result.biomass_co2, blocking(result)) == (20000, WOOD_CO2, set())


def test_stacks_cannot_measure_one_another():
    result = declare(stack(10, name="A", measured_by="B"), stack(10, name="B", measured_by="A"))
    assert blocking(result) == {"invalid_input"}


@pytest.mark.parametrize(("own", "answer", "fossil"), [(None, None, 7328), (7328, True, 7328), (1000, False, 8328)])
def test_a_kilns_process_is_given_by_the_stack_or_by_its_source(own, answer, fossil):
    kiln = stack(WOOD_CO2 + fossil, WOOD, method="qc14.continuous_monitoring", process_co2=own, includes_sources=answer)
    coke = {"materials": [{"material": "Coke", "quantity": "2500", "carbon_content": "0.8"}]}
    result = declare(kiln, source("qc14.lead", coke, measured_by="Stack"))
    assert (result.gases["CO2"], blocking(result)) == (fossil, set())


@pytest.mark.parametrize(
    ("tonnes", "severities"),
    [(49420, {"breach"}), (49421, set()), (87436, set()), (87437, {"warning"}), (102644, {"breach"})],
)
def test_biomass_by_difference_is_held_to_the_wood_listed(tonnes, severities):
    """0.65, 1.15 and 1.35 times the wood's CO₂."""
    result = declare(stack(tonnes, WOOD))
    assert {found.severity for found in result.findings if found.code == "stack_gap"} == severities


def test_biomass_with_no_factor_is_no_way_round_that():
    straw = {"fuel": "other_solid_biomass", "fuel_name": "Straw"}
    assert blocking(declare(stack(100000, straw | {"quantity": "10"}))) == {"stack_gap"}
    assert blocking(declare(stack(100000, straw | {"quantity": "70000"}))) == set()


def test_wood_known_by_its_heat_input_raises_no_gap():
    assert blocking(declare(stack(93000, {"fuel": "wood_waste_wet", "heat_input": "1000000"}))) == set()


@pytest.mark.parametrize("sources", [[stack(15000, gas(10))], [stack(15000), boiler(gas(10))]])
def test_fuels_larger_than_their_stack_are_a_breach_that_can_be_justified(sources):
    result = declare(*sources)
    assert blocking(result) == {"stack_gap"}
    assert [row[-1] for row in result.sources[0].reconciliation.rows] == [
        18781,
        18781,
        15000,
        -3781,
    ]
    assert declare(sources[0] | {"justifications": {"stack_gap": "A bypass."}}, *sources[1:]).can_submit


def test_readings_in_kilograms_do_not_pass_for_tonnes():
    assert blocking(declare(stack(1878063, gas(1)))) == {"stack_gap"}


def test_a_measured_fraction_cannot_make_biomass_of_the_fossil_fuel():
    assert blocking(declare(stack(93903, gas(50), biomass_samples=QUARTERS))) == {"stack_gap"}
    waste = {"fuel": "municipal_solid_waste", "quantity": "100000"}
    assert blocking(declare(stack(99039, waste, biomass_samples=QUARTERS))) == set()


@pytest.mark.parametrize(("samples", "breach"), [(0, True), (3, True), (4, False)])
def test_a_biomass_share_needs_its_quarterly_samples(samples, breach):
    share = {"biomass_samples": QUARTERS[:samples]} if samples else {"biomass_fraction": "0.7"}
    result = run("qc1.default_heat_value", fuel="municipal_solid_waste", quantity="1000", **share)
    assert ("source_unverifiable" in codes(result, "breach")) is breach


@pytest.mark.parametrize("sources", [[stack(107000, WOOD, OIL)], [stack(107000, WOOD), boiler(OIL)]])
def test_the_limits_on_methods_hold_for_the_fossil_co2_that_is_subtracted(sources):
    assert blocking(declare(*sources)) == {"method_not_allowed"}


@pytest.mark.parametrize("sources", [[stack(31000, OIL)], [stack(31000), boiler(OIL)]])
def test_they_fall_where_the_stack_measures_that_co2(sources):
    assert blocking(declare(*sources)) == set()


def test_one_figure_for_the_year_is_not_the_quarterly_analyses_of_a_subtracted_fuel():
    assert blocking(declare(stack(107000, WOOD, OIL | {"carbon_content": "0.85"}))) == {"source_unverifiable"}


def test_a_minor_source_behind_a_biomass_stack_is_still_held_to_the_limit():
    minor = reported(10000, ground="minor_source", measured_by="Stack")
    assert blocking(declare(stack(WOOD_CO2 + 10000, WOOD), minor)) == {"minor_sources_over_limit"}


@pytest.mark.parametrize(("millions", "severity"), [(10, "breach"), (3, "warning")])
def test_the_stacks_very_fuel_entered_again_with_no_link_must_be_explained(millions, severity):
    result = declare(stack(18780, gas(10)), boiler(gas(millions), ""))
    assert "possible_double_count" in codes(result, severity)


@pytest.mark.parametrize("protocol", ["qc4", "qc8", "qc11"])
@pytest.mark.parametrize("method", ["qc1.default_heat_value", "qc4.fuel_default_heat_value"])
def test_a_kilns_fuel_is_not_added_to_its_monitored_stack_in_silence(protocol, method):
    def doubts(listed, fuel, **link):
        kiln = stack(500000, listed, method=f"{protocol}.continuous_monitoring")
        found = declare(kiln, source(method, fuel, name="Fuel", **link)).sources[1].findings
        return [each.severity for each in found if each.code == "possible_double_count"]

    # 10,000 kL of oil give about 31,000 t, and 27 million m³ of gas 50,708 t. A tenth of the stack is 50,000 t.
    assert doubts(OIL, gas(27)) == doubts(gas(3), gas(27)) == ["breach"]
    assert doubts(OIL, gas(27), measured_by="Stack") == []
    assert doubts(OIL, gas(26)) == []
    assert doubts(OIL | {"quantity": "50000"}, gas(27)) == []


def test_a_kilns_fuel_may_be_that_of_a_kiln_with_no_monitor():
    fuel = source("qc4.fuel_default_heat_value", gas(27), name="Fuel")
    second = {"kiln": "2", "months": year_of({"month": 1, **CLINKER}, idle={"clinker": 0})}
    kilns = stack(500000, OIL, method="qc4.continuous_monitoring"), source("qc4.calcination", second, name="Kiln 2")
    assert "possible_double_count" not in codes(declare(fuel, *kilns).sources[0])


@pytest.mark.parametrize(("upstream", "total", "blocks"), [(True, 36500, 0), (False, 16500, 0), (None, 16500, 1)])
def test_co2_captured_before_the_monitor_is_not_taken_off_again(upstream, total, blocks):
    result = declare(stack(36500, year=2021), year=2021, captured=capture(20000, upstream))
    assert (result.total_co2e, result.captured_co2) == (total, {"stored": 20000})
    assert blocking(result) == ({"capture_point_unknown"} if blocks else set())


def test_with_no_monitor_nothing_is_upstream_of_one():
    result = declare(reported(36500), year=2021, captured=capture(20000, True))
    assert (result.total_co2e, result.can_submit) == (16500, True)


@pytest.mark.parametrize(("named", "blocks"), [({"stack": "Stack"}, set()), ({}, {"capture_point_unknown"})])
def test_fossil_co2_captured_before_a_biomass_stack_never_reached_it(named, blocks):
    stacks = [stack(WOOD_CO2 + 10 * GAS_PER_MILLION - 5000, WOOD, gas(10)), stack(1, name="Other")]
    result = declare(*stacks, captured=capture(5000, True, **named))
    assert blocking(result) == blocks
    assert blocks or result.biomass_co2 == WOOD_CO2


def test_a_power_plant_entered_under_qc1_has_the_limits_of_qc16():
    assert blocking(declare(boiler(gas(1) | {"use": "power_plant"}, ""))) == {"method_not_allowed"}
    identity = {"establishment": {"sector": "electricity_generation"}}
    assert blocking(declare(boiler(gas(1), ""), identity=identity)) == {"method_not_allowed"}
    assert blocking(declare(boiler(gas(1), ""))) == set()


@pytest.mark.parametrize(("millions", "blocks"), [(1, set()), (6, {"stack_gap"})])
def test_a_lesser_gap_is_a_breach_where_the_duty_to_be_verified_hangs_on_it(millions, blocks):
    assert blocking(declare(stack(WOOD_CO2 + 15000 + millions * GAS_PER_MILLION, WOOD, gas(millions)))) == blocks


def test_waste_of_unknown_biomass_needs_a_measured_fraction_wherever_it_is_entered():
    waste = {"fuel": "municipal_solid_waste", "quantity": "20000"}
    for sources in ([stack(96000, WOOD, waste)], [stack(96000, WOOD), boiler(waste)]):
        assert blocking(declare(*sources)) == {"biomass_share_unknown"}


def test_a_stack_that_is_mostly_biomass_cannot_leave_out_its_other_gases():
    assert blocking(declare(stack(80000, biomass_samples=QUARTERS))) == {"fuels_missing"}


@pytest.mark.parametrize(("millions", "blocks"), [(1, set()), (50, {"method_not_allowed"})])
def test_a_main_fuel_cannot_pass_for_the_start_up_of_a_biomass_unit(millions, blocks):
    starter = source("qc16.default_heat_value", gas(millions) | {"startup_fuel": True})
    assert blocking(declare(starter, stack(WOOD_CO2, WOOD))) == blocks
