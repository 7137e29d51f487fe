from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from tests.protocols.helpers import close, codes, declare, run, source
from tests.protocols.process_inputs import passages, reported_under, year_of

ANODES = {"aluminium": "1000", "net_anode_consumption": "0.4", "sulphur": "0.02", "ash": "0.005"}
SLOPES = {"cf4_slope": "0.0001", "c2f6_slope": "0.00001"}
DAY = {"date": "2016-12-31", "aluminium": "500", "frequency": "0.2", "duration": "2"}


def prebaked(*rows, **rest):
    return run("qc3.prebaked_anodes", months=year_of(*rows, idle={"aluminium": 0}), **rest)


def test_3_1_takes_contents_as_percentages_and_unmeasured_impurities_as_zero():
    result = prebaked({"month": 1, **ANODES})
    assert result.gases == {"CO2": D("1428.96")}  # 400 × 0.975 × 3.664
    assert "QC.3.3" in passages(result)
    assert not result.findings


def test_3_6_a_missing_analysis_takes_the_mean_of_its_neighbours():
    result = prebaked(
        {"month": 3, **ANODES, "sulphur": "0.03"},
        {"month": 2, **ANODES, "sulphur": None, "aluminium": "2000"},
        {"month": 1, **ANODES, "sulphur": "0.01"},
    )
    assert result.gases == {"CO2": D("5715.84")}  # 1,600 × 0.975 × 3.664
    assert codes(result) == {"value_substituted", "too_few_samples", "source_unverifiable"}
    assert result.substituted_share == D("0.5")


@pytest.mark.parametrize("change", [{"sulphur": None}, {"sulphur": "0.7", "ash": "0.4"}, {"aluminium": None}])
def test_an_analysis_never_made_impossible_contents_and_a_blank_quantity_are_errors(change):
    assert "invalid_input" in codes(prebaked({"month": 1, **ANODES, **change}), "error")


def test_absent_months_repeated_months_and_estimates_are_pointed_out():
    row = {"month": 1, **ANODES}
    assert codes(run("qc3.prebaked_anodes", months=[row])) == {"year_not_covered"}
    assert codes(prebaked(row, row)) == {"duplicate_row"}
    assert codes(prebaked(row, estimate="January, from the line current")) == {"value_substituted"}


def test_3_2_multiplies_the_whole_balance():
    row = {
        "month": 1, "aluminium": "1000", "paste_consumption": "0.5", "benzene_solubles": "4", "pitch_content": "0.25",
        "pitch_sulphur": "0.006", "pitch_ash": "0.002", "pitch_hydrogen": "0.032", "coke_sulphur": "0.018",
        "coke_ash": "0.002", "dust_carbon": "0.01",
    }  # fmt: skip
    result = run("qc3.soderberg_anodes", months=[row])
    assert result.gases == {"CO2": D("1734.904")}  # (500 − 4 − 5 − 7.5 − 10) × 3.664
    assert "QC.3.3.2" in passages(result)


def test_3_5_a_negative_pitch_balance_is_not_hidden_by_the_packing():
    row = {
        "month": 1, "green": "1000", "baked": "1000", "packing_consumption": "0.05", "packing_ash": "0.02",
        "packing_sulphur": "0.02", "pitch_content": "0.15", "pitch_hydrogen": "0.04", "tar_recovered": "0",
    }  # fmt: skip
    assert codes(run("qc3.anode_baking", months=[row]), "error") == {"negative_emissions"}


def test_3_7_counts_days_of_operation_and_needs_no_duration_without_effects():
    quiet = {"date": "2016-01-02", "aluminium": "500", "frequency": "0"}
    result = run("qc3.pfc_slope", **SLOPES, days=[DAY, quiet, {"date": "2016-01-01", "aluminium": "0"}])
    assert result.gases == {"CF4": D("0.02"), "C2F6": D("0.002")}
    assert reported_under(result, "QC.3.2 (12) e") == [2]
    assert "year_not_covered" in codes(result)


@pytest.mark.parametrize(
    ("dates", "outdated"),
    [
        ({"tested_on": "2013-12-31"}, False),
        ({"tested_on": "2013-12-30"}, True),
        ({"tested_on": "2016-03-01", "changed_on": "2016-02-01"}, False),
        ({"tested_on": "2016-03-01", "changed_on": "2016-04-01"}, True),
        ({"tested_on": "2016-03-01", "changed_on": "2017-01-10"}, False),
    ],
)
def test_3_6_1_a_performance_test_is_repeated_after_36_months_or_a_change(dates, outdated):
    assert ("factor_outdated" in codes(run("qc3.pfc_slope", **SLOPES, **dates, days=[DAY]), "breach")) == outdated


@pytest.mark.parametrize(("coefficient", "warned"), [("0.0000116", False), ("0.00116", True), ("1.16", True)])
def test_3_8_warns_of_a_coefficient_meant_for_a_percentage(coefficient, warned):
    day = {"date": "2016-03-01", "aluminium": "500", "overvoltage": "3", "current_efficiency": "94 %"}
    result = run("qc3.pfc_overvoltage", cf4_coefficient=coefficient, c2f6_coefficient="0.0000014", days=[day])
    assert close(result.gases["CF4"], D(coefficient) * 1500 / D("0.94"))
    assert ("coefficient_in_other_form" in codes(result)) == warned


def test_3_4_1_monitoring_replaces_the_calculated_pfc_and_leaves_co2():
    months = year_of({"month": 1, "cf4": "500 kg", "c2f6": "0.05"}, idle={"cf4": 0, "c2f6": 0})
    result = declare(
        source("qc3.continuous_monitoring", {"months": months}, name="System"),
        source("qc3.pfc_slope", {**SLOPES, "days": [DAY]}, measured_by="System"),
        source("qc3.prebaked_anodes", {"months": [{"month": 1, **ANODES}]}, measured_by="System"),
    )
    assert result.gases == {"CO2": D("1428.96"), "CF4": D("0.5"), "C2F6": D("0.05")}


def test_3_10_counts_gas_collected_in_a_month_with_no_input():
    months = [
        {"month": 1, "gas_in": "10", "concentration_in": "2 %", "gas_recovered": "0"},
        {"month": 2, "gas_in": "0", "gas_recovered": "5", "concentration_recovered": "0.01"},
    ]
    result = run("qc3.sf6_measured", months=months)
    assert result.gases == {"SF6": D("0.15")}
    assert "QC.3.5.2" in passages(result)


@pytest.mark.parametrize(
    ("method", "factors", "usual", "leap_day"),
    [
        ("qc3.pfc_slope", SLOPES, {"frequency": "0.2", "duration": "2"}, {"b": "0.2", "c": "2", "d": "499"}),
        (
            "qc3.pfc_overvoltage",
            {"cf4_coefficient": "0.00001", "c2f6_coefficient": "0.000001"},
            {"overvoltage": "3", "current_efficiency": "0.95"},
            {"g": "3", "h": "0.95", "d": "499"},
        ),
    ],
)
def test_3_2_12_a_whole_year_s_daily_records_are_printed(method, factors, usual, leap_day):
    days = [{"date": str(date(2016, 1, 1) + timedelta(n)), "aluminium": str(440 + n), **usual} for n in range(366)]
    calendars = {grid.title.en[-1]: grid.rows for grid in run(method, days=days, **factors).tables if grid.rows}
    assert {item: rows[28][2] for item, rows in calendars.items()} == {k: D(v) for k, v in leap_day.items()}
    assert calendars["d"][29][:3] == [30, 469, None]
