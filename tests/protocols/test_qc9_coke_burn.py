from decimal import Decimal

import pytest

from tests.protocols.helpers import close, codes, run

# Qr = 79 × 1,000 ÷ (100 − 18 − 3) = 1,000 m³/min, and 5,367.6 + 2,088 − 2,087.4 = 5,368.2 kg of coke an hour.
HOURLY_CO2 = Decimal("5.3682") * Decimal("0.9") * Decimal("3.664")


def hour(start, **values):
    return {"start": f"2016-{start}", "air_flow": "1000", "co2": "0.18", "o2": "0.03", **values}


def burn(*hours, **inputs):
    return run("qc9.coke_burn", **{"hours": list(hours), "carbon_content": "0.9"} | inputs)


def test_equation_9_2_adds_the_hours_and_shows_the_result_as_printed():
    result = burn(*(hour(f"03-01T{n:02}:00") for n in range(24)), operating_days=1)
    assert close(result.gases["CO2"], 24 * HOURLY_CO2)
    [printed] = [step for step in result.trace if "as printed" in step.title.en]
    assert close(printed.result.value, HOURLY_CO2)
    assert not result.findings
    assert close(result.reported[0].value, "128.8368")


def test_a_days_own_carbon_content_replaces_the_single_one():
    result = burn(
        hour("03-01T00:00"), hour("03-02T00:00"), daily_carbon=[{"date": "2016-03-02", "carbon_content": "0.99"}]
    )
    assert close(result.gases["CO2"], HOURLY_CO2 * Decimal("2.1"))
    assert "too_few_samples" in codes(result)


def test_concentrations_may_be_measured_weekly():
    blank = {"co2": None, "o2": None}
    same_week = burn(hour("01-01T00:00"), hour("01-07T00:00", **blank))
    assert close(same_week.gases["CO2"], 2 * HOURLY_CO2)
    assert "value_substituted" not in codes(same_week)
    assert {"value_substituted", "source_unverifiable"} <= codes(
        burn(hour("01-01T00:00"), hour("01-08T00:00", **blank))
    )


def test_unmeasured_carbon_monoxide_is_zero_only_without_supplementary_fuel():
    assert codes(burn(hour("03-01T00:00"), supplementary_fuel=True), "error") == {"invalid_input"}


def test_a_blank_oxygen_flow_among_others_is_not_zero():
    result = burn(hour("03-01T00:00", oxygen_flow="20", oxygen_purity="0.95"), hour("03-01T01:00"))
    assert codes(result, "error") == {"readings_missing"}


@pytest.mark.parametrize(
    ("start", "refused"), [("03-01T01:00", True), ("03-13T02:00", True), ("11-06T02:00", True), ("11-06T01:00", False)]
)
def test_only_the_hour_that_the_clocks_repeat_may_come_twice(start, refused):
    assert ("duplicate_row" in codes(burn(hour(start), hour(start)))) == refused


def test_quarter_hour_readings_are_not_taken_for_hours():
    assert "duplicate_row" in codes(burn(hour("03-01T00:00"), hour("03-01T00:15")))
    halves = burn(hour("03-01T00:00", operating_time="30 min"), hour("03-01T00:30", operating_time="0.5"))
    assert close(halves.gases["CO2"], HOURLY_CO2)


@pytest.mark.parametrize(("day", "short"), [("03-13", False), ("03-14", True)])
def test_an_absent_hour_is_reported_unless_the_clocks_skip_it(day, short):
    result = burn(*(hour(f"{day}T{n:02}:00") for n in range(24) if n != 2), operating_days=1)
    assert ("year_not_covered" in codes(result)) == short


@pytest.mark.parametrize(("co2", "o2", "code"), [("0.9", "0.1", "invalid_input"), ("0", "0.3", "implausible_value")])
def test_an_impossible_exhaust_is_pointed_out_at_its_row(co2, o2, code):
    result = burn(hour("03-01T00:00"), hour("03-01T01:00", co2=co2, o2=o2))
    assert (code, 2) in {(finding.code, finding.row) for finding in result.findings}


@pytest.mark.parametrize(("time", "errors"), [("60 min", set()), ("61 min", {"invalid_input"})])
def test_a_row_holds_at_most_an_hour(time, errors):
    assert codes(burn(hour("03-01T00:00", operating_time=time)), "error") == errors
