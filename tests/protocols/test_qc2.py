from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.protocols.helpers import close, codes, equations, run

# With a molecular weight of 24.06, a cubic metre weighs 1 kg: 1,000 m³ at 0.5 give 1.832 t of CO₂.
ANALYSIS = {"carbon_content": "0.5", "molecular_weight": "24.06"}


def day(number, volume="1000", **values):
    return {"date": str(date(2016, 1, 1) + timedelta(number)), "volume": volume, **values}


def by_carbon(days, fuel="refinery_gas", **inputs):
    idle = [{"start": "2016-01-01", "end": "2016-12-31"}]
    return run("qc2.carbon_content", fuel=fuel, days=days, **{"idle_periods": idle} | inputs)


def reported(result):
    return {item.citation: (item.value, item.unit) for item in result.reported}


def test_equation_2_1_adds_the_supply_systems_and_reports_qc_2_2():
    days = [day(0, system="A", **ANALYSIS), day(0, "3000", system="B", carbon_content="0.7", molecular_weight="24.06")]
    result = by_carbon(days)
    assert close(result.gases["CO2"], "9.5264")  # (500 + 2,100) kg × 3.664
    assert reported(result) == {"QC.2.2 (2)": (Decimal("0.004"), "10⁶ m³"), "QC.2.2 (3)": (Decimal("0.65"), "kg/kg")}
    assert result.not_calculated == ["CH4"]


def test_a_missing_analysis_takes_the_neighbours_of_its_own_system():
    days = [day(n, system="A", **ANALYSIS) for n in range(5)]
    days[2]["carbon_content"], days[3]["carbon_content"] = None, "0.7"
    days.append(day(2, system="B", carbon_content="0.1", molecular_weight="24.06"))
    result = by_carbon(days)
    assert close(result.gases["CO2"], "10.6256")  # (0.5 × 3 + 0.6 + 0.7 + 0.1) × 3.664
    assert {"value_substituted", "too_few_samples"} <= codes(result)
    assert not codes(result, "breach")


def test_under_80_percent_analysed_is_unverifiable():
    assert codes(by_carbon([day(0, **ANALYSIS), day(1)]), "breach") == {"source_unverifiable"}


def test_no_analysis_at_all_is_an_error():
    assert codes(by_carbon([day(0)]), "error") == {"invalid_input"}


def test_associated_gas_is_analysed_monthly_and_follows_equation_1_7():
    result = by_carbon([day(0, **ANALYSIS), day(1), day(30)], "associated_gas", use="industrial")
    assert close(result.gases["CO2"], "5.496")
    assert {"1-7", "1-10"} <= equations(result)
    assert not {"value_substituted", "too_few_samples"} & codes(result)
    assert "too_few_samples" in codes(by_carbon([day(0, **ANALYSIS), day(31)], "associated_gas", use="industrial"))


def test_flexigas_has_other_gases_only_with_the_sites_factors():
    days = [day(0, "1000000", heat_value="5", **ANALYSIS)]
    assert by_carbon(days, "flexigas").not_calculated == ["CH4", "N2O"]
    assert by_carbon(days, "flexigas", ch4_factor="2").gases["CH4"] == Decimal("0.01")  # 5,000 GJ × 2 g


@pytest.mark.parametrize(("analyses", "too_few"), [("2", True), ("3", False)])
def test_refinery_gas_is_analysed_every_eight_hours(analyses, too_few):
    found = codes(by_carbon([day(0, **ANALYSIS)], analyses_per_day=analyses))
    assert ({"too_few_samples", "source_unverifiable"} <= found) == too_few


@pytest.mark.parametrize(("operating_days", "breaches"), [(365, set()), (366, {"year_not_covered"})])
def test_a_count_of_days_may_stand_for_the_stoppages(operating_days, breaches):
    days = [day(n, **ANALYSIS) for n in range(1, 366)]
    assert codes(by_carbon(days, idle_periods=[], operating_days=operating_days), "breach") == breaches


def test_a_long_table_still_prints_each_days_molecular_weight():
    grid = by_carbon([day(n, **ANALYSIS) for n in range(366)]).tables[-1]
    assert sum(cell == Decimal("24.06") for row in grid.rows for cell in row) == 366


def test_a_stream_before_mixing_needs_its_heat_value():
    result = by_carbon([day(0, **ANALYSIS)], "low_heat_gas", before_mixing=True)
    assert "QC.2.3.4 (2)" in {finding.citation for finding in result.findings}


@pytest.mark.parametrize(("capacity", "weekly"), [("8744", True), ("8745", False)])
def test_a_small_refinery_may_measure_weekly(capacity, weekly):
    weeks = [day(7 * n, sample_heat_value="40", daily_heat_value="44", **ANALYSIS) for n in range(52)]
    result = run("qc2.heat_value", fuel="refinery_gas", crude_capacity=capacity, days=weeks)
    assert close(result.gases["CO2"], "104.7904")  # 52 × 1.832 × 44 ÷ 40
    assert ("year_not_covered" not in codes(result)) == weekly
    assert reported(result)["QC.2.2 (4)"] == (44, "MJ/m³")


def test_equation_1_17_converts_a_lower_heat_value_with_the_weeks_ratio():
    values = {"sample_heat_value": "40", "lower_heat_value": "40", **ANALYSIS}
    days = [day(0, conversion_factor="1.1", **values), day(1, **values)]
    result = run("qc2.heat_value", fuel="flexigas", heat_value_basis="lower", days=days)
    assert close(result.gases["CO2"], "4.0304")
    assert "value_substituted" not in codes(result)


@pytest.mark.parametrize("verified", [False, True])
def test_qc_2_3_3_bars_the_heat_value_of_associated_gas_to_a_verified_emitter(verified):
    inputs = {"fuel": "associated_gas", "use": "industrial", "days": [day(0, heat_value="40")]}
    result = run("qc2.measured_heat_value", verified=verified, **inputs)
    assert close(result.gases["CO2"], "1.9604")  # 40 GJ × 49.01 kg
    assert ("method_not_allowed" in codes(result, "breach")) == verified


def test_a_monitored_stack_reports_its_gas_in_millions_of_cubic_metres():
    readings = [{"start": "2016-01-01", "co2": "500"}]
    fuels = [{"fuel": "refinery_gas", "quantity": "250000"}]
    result = run("qc2.continuous_monitoring", interval="day", readings=readings, fuels=fuels)
    assert (result.protocol, result.gases["CO2"]) == ("QC.2", 500)
    assert reported(result)["QC.2.2 (2)"] == (Decimal("0.25"), "10⁶ m³")


def test_volumes_at_another_temperature_are_brought_to_20_degrees():
    """273.15 m³ at 0 °C are 293.15 m³ at 20 °C, and hold the same energy."""
    days = [day(0, "273.15", heat_value="40", **ANALYSIS)]
    result = by_carbon(days, volume_conditions="0C")
    assert close(result.gases["CO2"], "0.5370508")  # 293.15 kg × 0.5 × 3.664
    assert close(reported(result)["QC.2.2 (4)"][0] * Decimal("293.15"), "10926")  # 273.15 m³ × 40 MJ/m³
    assert "volume_conditions_unknown" in codes(by_carbon(days, volume_conditions="unanswered"), "error")
