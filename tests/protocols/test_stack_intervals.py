"""Readings less than an hour apart. In 2016, clocks changed on 13 March and 6 November."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.protocols.helpers import close, codes, run
from tests.protocols.reading_files import errors, run_with_file
from tests.protocols.stack_files import BY_FLOW, StackFile

QUARTER = timedelta(minutes=15)
INSTANTS = [datetime(2016, 1, 1, 5, tzinfo=UTC) + n * QUARTER for n in range(8784 * 4 + 1)]
LOCAL = [instant.astimezone(ZoneInfo("America/Toronto")) for instant in INSTANTS]


def stack(lines, reference=None, **inputs):
    content = "\n".join(["Date,CO2 (t/h)", *lines])
    return run_with_file("qc1.continuous_monitoring", "readings", content, reference, **inputs)


@pytest.mark.parametrize(
    ("header", "cell", "minutes", "inputs", "tonnes"),
    [
        ("CO2 (t/h)", "10", 15, {}, 480),
        ("CO2 (t)", "2.5", 15, {}, 480),
        ("CO2 (kg/h)", "10000", 10, {}, 480),
        ("CO2 (kg/min)", "100", 30, {}, 288),
        ("CO2 (t/h),Operating time (min)", "10,7.5", 15, {}, 240),
        ("CO2 (t/h),Operating time (%)", "10,50", 15, {}, 240),
        ("CO2 (t/h),Operating time", "10,1", 15, {}, 480),
        ("CO2 (t/h),Operating time (h)", "10,0.167", 10, {}, 480),
        ("CO2 (%),Flow (m3/h)", "10,240600", 15, BY_FLOW, 48 * 44),
        ("CO2 (t/h)", "10", 1, {}, 480),
    ],
)
def test_the_times_show_the_interval(header, cell, minutes, inputs, tonnes):
    read = StackFile(header, [cell] * (48 * 60 // minutes), minutes, **inputs)
    assert (read.asked, close(read.tonnes, tonnes)) == (set(), True)
    assert {item.label.en: item.value for item in read.result.reported}["Hours with a reading"] == 48


def test_a_column_with_no_unit_may_be_a_mass_or_a_rate():
    read = StackFile("CO2", [10] * 192, 15)
    assert (read.asked, read.click("unit_unknown:t/h").tonnes) == ({"unit_unknown"}, 480)


@pytest.mark.parametrize("lacking", [None, ""], ids=["absent", "blank"])
def test_an_incomplete_hour_is_missing_readings_until_its_mean_is_accepted(lacking):
    read = StackFile("CO2 (t)", [1, lacking, 2, 6] + [2] * 188, 15)
    assert (read.asked, read.tonnes) == ({"readings_missing"}, 9 + 376)
    assert (read.click("readings_missing:mean").asked, read.tonnes) == (set(), 12 + 376)
    assert "value_substituted" in codes(read.result)


def test_an_hour_with_under_half_of_its_readings_has_no_mean():
    read = StackFile("CO2 (t)", [1, None, None, None] + [2] * 188, 15, incomplete_hours="mean")
    assert (read.asked, read.tonnes) == ({"readings_missing"}, 1 + 376)


def test_a_stated_interval_that_the_times_contradict_is_a_question():
    read = StackFile("CO2 (t/h)", [10] * 192, 15, interval="hour")
    assert read.asked == {"interval_contradicted"}
    assert (read.click("interval_contradicted").asked, read.tonnes) == (set(), 480)
    assert StackFile("CO2 (t)", [10] * 48, interval="day").asked == {"interval_contradicted"}


@pytest.mark.parametrize(
    "times",
    [
        ["00:00", "01:00", "01:30", "02:00", "03:00", "04:00", "05:00"],
        ["00:00", "00:07", "00:14"],
        ["00:00:00", "00:00:10", "00:00:20"],
    ],
    ids=["a stray reading", "seven minutes", "seconds"],
)
def test_readings_at_no_even_interval_give_no_figure(times):
    result = stack([f"2016-01-01 {time},1" for time in times])
    assert (result.calculated, "one interval" in errors(result)[0]) == (False, True)


@pytest.mark.parametrize("times", [("00:00", "14:59", "30:01", "45:00"), ("14:59", "29:59", "44:59", "59:59")])
def test_a_logger_s_clock_may_be_a_second_off(times):
    result = stack([f"2016-12-31 23:{time},4" for time in times])
    assert (errors(result), result.gases["CO2"]) == ([], 4)


def test_typed_quarter_hours_in_utc_cross_the_hour_that_comes_twice():
    readings = [{"start": at.isoformat(), "co2": "1"} for at in INSTANTS if (at.month, at.day) == (11, 6)]
    result = run("qc1.continuous_monitoring", readings=readings)
    assert (errors(result), result.gases["CO2"]) == ([], 96)


@pytest.mark.parametrize(
    ("spelling", "moments", "reference"),
    [
        ("%Y-%m-%d %H:%M", LOCAL[:-1], None),
        ("%Y-%m-%dT%H:%MZ", INSTANTS[:-1], None),
        ("%Y-%m-%d %H:%M", LOCAL[1:], {"hour_numbering": "end"}),
    ],
    ids=["summer time", "UTC", "named by their end"],
)
def test_no_quarter_hour_is_lost_or_counted_twice_when_clocks_change(spelling, moments, reference):
    result = stack([f"{moment:{spelling}},1" for moment in moments], reference)
    assert (codes(result), result.gases["CO2"]) == ({"fuels_missing"}, 8784)
    days = result.series[0].days
    assert (days[72], days[310], days[-1]) == (23, 25, 24)


def test_quarter_hours_that_may_be_named_by_their_end_are_asked_about():
    assert '"hour_numbering"' in errors(stack([f"{moment:%Y-%m-%d %H:%M},1" for moment in LOCAL[1:97]]))[0]
