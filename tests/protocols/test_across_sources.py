"""Rules that look at several sources, or at a figure on the edge of a limit."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import codes, declare, reported, run, source

WOOD = {"fuel": "wood_waste_wet", "quantity": "40000"}
GAS = {"fuel": "natural_gas", "use": "industrial", "quantity": "20000000"}
# 20,000,000 m³ × 0.03832 GJ/m³ × 49.01 kg/GJ
GAS_CO2 = Decimal("37561.264")
MEASURED = 366 * 200


def stack(*fuels, method="qc1.continuous_monitoring", **inputs):
    days = [{"start": str(date(2016, 1, 1) + timedelta(day)), "co2": "200"} for day in range(366)]
    return source(method, {"interval": "day", "readings": days, "fuels": list(fuels), **inputs}, name="Stack")


def burner(inputs=GAS, **rest):
    return source("qc1.default_heat_value", inputs, name="Burner", **rest)


@pytest.mark.parametrize("listed", [[WOOD], [WOOD, GAS]])
@pytest.mark.parametrize("order", [1, -1])
def test_gas_burnt_under_a_wood_stack_is_fossil_once_wherever_it_is_entered(listed, order):
    result = declare(*[stack(*listed), burner(measured_by="Stack")][::order])
    assert (result.gases["CO2"], result.biomass_co2) == (GAS_CO2, MEASURED - GAS_CO2)
    assert result.must_verify


def test_a_scrubbers_co2_under_a_wood_stack_is_fossil():
    scrubber = source("qc1.acid_gas_scrubbing", {"sorbent": "1000", "molar_ratio": "1"}, measured_by="Stack")
    result = declare(stack(WOOD), scrubber)
    assert (result.gases["CO2"], result.biomass_co2) == (440, MEASURED - 440)


def test_a_kiln_stack_adds_another_sources_fuel_to_its_process():
    kiln = stack(WOOD, method="qc8.continuous_monitoring", process_co2="1000")
    assert declare(kiln, burner(measured_by="Stack")).gases["CO2"] == GAS_CO2 + 1000


def test_a_measured_fraction_already_covers_the_stacks_other_sources():
    result = declare(stack(WOOD, biomass_fraction="0.25"), burner(measured_by="Stack"))
    assert result.biomass_co2 == 18300


def test_more_fossil_co2_than_the_stack_measured_names_the_way_out():
    double = GAS | {"quantity": "40000000"}
    for result in (declare(stack(WOOD, double)), declare(stack(WOOD), burner(double, measured_by="Stack"))):
        assert not result.can_submit
        assert "1,922.528 t more than the stack measured" in result.findings[0].message.en


def test_biomass_with_no_heat_input_takes_none_of_the_stacks_co2():
    result = declare(stack({"fuel": "wood_waste_wet", "heat_input": "0"}, GAS))
    assert (result.gases["CO2"], result.biomass_co2) == (MEASURED, 0)


@pytest.mark.parametrize(("heat_value", "energy"), [("0.0363", "170000"), ("0.0371", "100000"), ("0.04098", "100000")])
def test_the_residue_of_billed_energy_crosses_neither_80_percent_nor_the_range_of_gas(heat_value, energy):
    periods = [
        {"start": f"2016-{month:02}-01", "quantity": energy, "heat_value": None if month == 5 else heat_value}
        for month in (1, 3, 5, 7, 9, 11)
    ]
    gas = {"fuel": "natural_gas", "use": "industrial", "measured_in": "energy", "periods": periods}
    result = run("qc1.measured_heat_value", verified=True, **gas)
    assert result.calculated
    assert not codes(result, "breach")


@pytest.mark.parametrize(("second", "warned"), [("1000", True), ("1001", False)])
def test_a_period_entered_twice_gets_a_warning(second, warned):
    row = {"start": "2016-01-01", "quantity": "1000", "heat_value": "38"}
    result = run("qc1.measured_heat_value", fuel="diesel", periods=[row, row | {"quantity": second}])
    assert ("possible_double_count" in codes(result, "warning")) is warned


def test_reordering_two_fuels_of_one_name_is_no_error():
    gas, diesel = burner(), burner({"fuel": "diesel", "quantity": "100"})
    size = measure_correction(declare(gas, diesel), declare(diesel, gas), QUEBEC_EDITIONS.for_year(2016))
    assert (size.error_co2e, size.must_verify) == (0, False)


def test_two_methods_of_one_name_are_not_changed_by_their_order():
    earlier = [{"name": "Burner", "method": method} for method in ("other.reported", "qc1.default_heat_value")]
    history = [{"report_year": 2015, "total_co2e": 1, "verification_co2e": 1, "sources": earlier}]
    assert "method_changed" not in codes(declare(burner(), reported(1, name="Burner"), history=history))


@pytest.mark.parametrize(("tonnes", "found"), [(400, set()), (500, {"implausible_value"}), (10**8, {"invalid_input"})])
def test_a_source_is_weighed_for_plausibility_in_co2_equivalent(tonnes, found):
    # At 23,900: 9.56 Mt, 11.95 Mt, and more than 10¹² t.
    assert codes(declare(reported(tonnes, "SF6"))) == found


@pytest.mark.parametrize(("litres", "must_report"), [("200", False), ("201", True), (None, False)])
def test_a_distributors_own_result_needs_the_volume_that_decides_its_duty(litres, must_report):
    inputs = {"protocol": "QC.30", "explanation": "Test", "emissions": [{"gas": "CO2", "tonnes": "1"}]}
    result = declare(source("other.protocol_result", inputs | {"distributed": litres}))
    assert result.must_report is must_report
    assert result.sources[0].calculated is (litres is not None)


@pytest.mark.parametrize(("volume", "can_submit"), [("1e12", True), ("2e12", False)])
def test_no_more_litres_are_filed_than_the_history_can_hold(volume, can_submit):
    gas = {"fuel_name": "Gas", "point": "delivery", "state": "gas", "factor": "0.002", "factor_source": "Test"}
    assert declare(source("qc30.fuel_distribution", {"volumes": [gas | {"volume": volume}]})).can_submit is can_submit


@pytest.mark.parametrize(
    ("ground", "basis", "breach"),
    [
        ("no_protocol", "continuous_monitoring", False),
        ("no_protocol", "mass_balance", True),
        ("minor_source", "continuous_monitoring", True),
    ],
)
def test_a_monitored_result_with_no_protocol_meets_the_duty_to_use_the_system(ground, basis, breach):
    monitored = reported(5, ground=ground, monitoring_system=True)
    monitored["inputs"]["basis"] = basis
    assert ("monitoring_required" in codes(declare(monitored))) is breach
