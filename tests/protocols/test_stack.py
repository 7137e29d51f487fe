"""QC.1.3.4 and QC.1.6 (2). In 2016, a leap year of 8,784 hours, clocks changed on 13 March and 6 November."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from tests.protocols.helpers import close, codes, run
from tests.protocols.reading_files import errors, run_with_file

METHOD = "qc1.continuous_monitoring"
HOUR = timedelta(hours=1)
INSTANTS = [datetime(2016, 1, 1, 5, tzinfo=UTC) + n * HOUR for n in range(8784)]
LOCAL = [instant.astimezone(ZoneInfo("America/Toronto")) for instant in INSTANTS]
STANDARD = [instant - 5 * HOUR for instant in INSTANTS]
SPRING, AUTUMN = 72, 310


def stack(lines, header="start,co2", reference=None, **inputs):
    return run_with_file(METHOD, "readings", "\n".join([header, *lines]), reference, **inputs)


def hours(*masses, **columns):
    return [{"start": f"2016-01-01T{hour:02}:00", "co2": mass} | columns for hour, mass in enumerate(masses)]


def reported(result):
    return {item.label.en: item.value for item in result.reported}


def counted_hours():
    seen = {}
    for moment in LOCAL:
        seen[moment.date()] = seen.get(moment.date(), 0) + 1
        yield f"{moment.date()},{seen[moment.date()]},1"


YEARS = {
    "standard time": ("start,co2", [f"{m:%Y-%m-%d %H:%M},1" for m in STANDARD], 24, 24),
    "summer time": ("start,co2", [f"{m:%d/%m/%Y %H:%M},1" for m in LOCAL], 23, 25),
    "latest first": ("start,co2", [f"{m:%Y-%m-%d %H:%M},1" for m in reversed(LOCAL)], 23, 25),
    "offsets": ("start,co2", [f"{m.isoformat()},1" for m in LOCAL], 23, 25),
    "UTC": ("start,co2", [f"{m:%Y-%m-%dT%H:%M}Z,1" for m in INSTANTS], 23, 25),
    "0 to 23": ("Date,Hour,CO2", [f"{m.date()},{m.hour},1" for m in STANDARD], 24, 24),
    "1 to 24": ("Date,Heure,CO2", [f"{m.date()},{m.hour + 1},1" for m in STANDARD], 24, 24),
    "1 to 24 on summer time": ("Date,Hour,CO2", [f"{m.date()},{m.hour + 1},1" for m in LOCAL], 23, 25),
    "1 to 23 or 25": ("Date,Hour,CO2", list(counted_hours()), 23, 25),
    "01:00 to 24:00": ("start,co2", [f"{m.date()} {m.hour + 1:02}:00,1" for m in STANDARD], 24, 24),
    "date in three columns": ("Year,Month,Day,Time,CO2", [f"{m:%Y,%m,%d,%I:%M %p},1" for m in STANDARD], 24, 24),
    "spans": ("Date,Hour,CO2", [f"{m:%d/%m/%Y,%H:00}-{m + HOUR:%H:00},1" for m in STANDARD], 24, 24),
    "spans to 24": ("Date,Hour,CO2", [f"{m.date()},{m.hour} h à {m.hour + 1} h,1" for m in STANDARD], 24, 24),
    "bare spans": ("Date,Hour,CO2", [f"{m.date()},{m.hour}-{m.hour + 1},1" for m in LOCAL], 23, 25),
    "spans after the date": ("start,co2", [f"{m:%Y-%m-%d %H:00 - %H:59},1" for m in LOCAL], 23, 25),
    "offsets in the hour's column": ("Date,Hour,CO2", [f"{m.isoformat(',')},1" for m in LOCAL], 23, 25),
    "digits alone": ("start,co2", [f"{m:%Y%m%d%H},1" for m in STANDARD], 24, 24),
    "digits alone, with minutes": ("start,co2", [f"{m:%Y%m%d%H%M},1" for m in LOCAL], 23, 25),
    "a blank for the skipped hour": (
        "start,co2", [f"{m:%Y-%m-%d %H:%M},1" for m in LOCAL] + ["2016-03-13 02:00,"], 23, 25
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", YEARS)
def test_no_hour_is_lost_or_counted_twice(name):
    header, lines, in_spring, in_autumn = YEARS[name]
    result = stack(lines, header)
    assert codes(result) == {"fuels_missing"}
    assert result.gases["CO2"] == 8784
    days = result.series[0].days
    assert (len(days), days[59], days[SPRING], days[AUTUMN], days[-1]) == (366, 24, in_spring, in_autumn, 24)


@pytest.mark.parametrize("clock", [STANDARD, LOCAL], ids=["standard", "summer"])
def test_a_year_stamped_at_the_end_of_each_hour_is_asked_about(clock):
    lines = [f"{m:%Y-%m-%d %H:%M},1" for m in clock[1:]] + ["2017-01-01 00:00,1"]
    assert '"hour_numbering"' in errors(stack(lines))[0]
    result = stack(lines, reference={"hour_numbering": "end"})
    assert (codes(result), result.gases["CO2"]) == ({"fuels_missing"}, 8784)


def test_the_repeated_hour_is_a_duplicate_on_standard_time_and_a_gap_if_summer_time_lacks_it():
    doubled = stack([*YEARS["standard time"][1], "2016-11-06 01:00,1"])
    assert (codes(doubled, "error"), doubled.gases["CO2"]) == ({"duplicate_row"}, 8784)
    lacking = stack(dict.fromkeys(YEARS["summer time"][1]))
    assert "absent reading: 1 (" in errors(lacking)[0]


@pytest.mark.parametrize("lost", [[0], [1729, 1730], [4000], [7440], [7441], [7439, 7440, 7441, 7442], [8783]])
@pytest.mark.parametrize("name", ["summer time", "offsets", "standard time"])
def test_the_proposal_settles_exactly_the_blank_hours(name, lost):
    lines = [line[:-1] if at in lost else line for at, line in enumerate(YEARS[name][1])]
    result = stack(lines)
    assert f"absent reading: {len(lost)} (" in errors(result)[0]
    marked = stack(lines, gaps=result.proposals[0].rows)
    assert codes(marked) == {"fuels_missing"}
    assert (marked.gases["CO2"], reported(marked)["Hours without operation"]) == (8784 - len(lost), len(lost))


def test_daily_short_tons_with_blank_and_absent_days():
    days = [date(2015, 12, 30) + timedelta(n) for n in range(33)]
    lines = [f"{d.month}/{d.day}/{d:%y},1,{'' if d.day in (5, 6) else 1000}" for d in days if d.day != 20]
    result = stack(lines, "Date,SO2 Mass (short tons),CO2 Mass (short tons)")
    assert result.gases["CO2"] == 28 * Decimal("907.18474")
    assert "Days with a blank or absent reading: 2 (2016-01-05 to 2016-01-06)" in errors(result)[0]
    [breach] = [found for found in result.findings if found.severity == "breach"]
    assert "no reading: 336 (2016-01-20; 2016-02-01 to 2016-12-31)" in breach.message.en
    assert "rows_of_other_years" in codes(result, "warning")
    assert result.series[0].gap_days == [4, 5]
    assert "SHA-256" in result.trace[0].grid.summary.en


def test_a_replacement_needs_its_method_and_changes_no_reading_that_has_a_value():
    mark = {"start": "2016-01-01T00:00", "end": "2016-01-01T03:00", "treatment": "replaced", "co2": "5"}
    readings = hours("10", None, None, "20")
    assert not run(METHOD, readings=readings, gaps=[mark]).calculated
    mark["method"] = "Load correlation"
    result = run(METHOD, readings=readings, gaps=[mark])
    assert (errors(result), result.gases["CO2"], result.substituted_share) == ([], 40, Decimal("0.25"))
    assert codes(run(METHOD, readings=readings, gaps=[mark, mark]), "error") == {"duplicate_row"}


def test_a_status_column_marks_readings():
    lines = ["2016-01-01 00:00,10,OK", "2016-01-01 01:00,,Arrêt", "2016-01-01 02:00,30,substituted"]
    assert "Say how their values were determined" in errors(stack(lines, "start,co2,status"))[0]
    result = stack(lines, "start,co2,status", replacement_method="Load correlation")
    assert (errors(result), result.gases["CO2"], result.substituted_share) == ([], 40, Decimal("0.75"))
    invalid = stack([lines[0], "2016-01-01 01:00,999,invalid"], "start,co2,status")
    assert (codes(invalid, "error"), invalid.gases["CO2"]) == ({"readings_missing"}, 10)


def test_several_stacks_each_have_their_own_gaps_and_their_total_is_not_added():
    masses = {"A": ["1", "2", "3"], "B": ["10", "", "30"], "Total": ["11", "2", "33"]}
    lines = [f"2016-01-01 0{hour}:00,{name},{masses[name][hour]}" for hour in range(3) for name in masses]
    result = stack(lines, "start,Cheminée,co2")
    assert (result.gases["CO2"], reported(result)["CO₂ of stack B"]) == (46, 40)
    assert "1 (B: 2016-01-01 01:00)" in errors(result)[0]
    assert stack(lines, "start,stack,co2", {"only": {"stack": "A"}}).gases["CO2"] == 6


def test_a_rate_is_multiplied_by_the_time_that_it_ran():
    lines = ["2016-01-01 00:00,2000,1", "2016-01-01 01:00,2000,0.25", "2016-01-01 02:00,,0"]
    assert (result := stack(lines, "start,CO2 (kg/h),Operating Time")).gases["CO2"] == Decimal("2.5")
    assert errors(result) == []
    assert stack(lines, "start,CO2 (kg),Operating Time").gases["CO2"] == 4


def test_a_long_file_names_its_bad_cells():
    result = stack(["2016-01-01 00:00,1", "2016-01-01 01:00,1", "2016-01-41 02:00,3", "2016-01-01 03:00,x"])
    assert {(f.row, f.column) for f in result.findings if f.severity == "error"} == {
        (4, "start"),
        (5, "co2"),
    }


# 240,600 m³ at the reference conditions are 10,000 kmol. At 10 % of CO₂, of 44 kg/kmol, they hold 44 t.
BY_FLOW = {"interval": "hour", "flow_temperature": "20", "flow_pressure": "101.325"}
OXYGEN = BY_FLOW | {
    "measured_as": "oxygen",
    "concentration_basis": "dry",
    "flow_basis": "dry",
    "co2_without_excess_air": "12.5 %",
    "oxygen_in_air": "20 %",
    "oxygen_factors_source": "Fictional figures",
    "system_installed_on": "2011-12-31",
    "only_combustion_products": True,
    "only_listed_fuels": True,
    "readings": [{"start": "2016-01-01T00:00", "oxygen": "4 %", "flow": "240600"}],
}
GAS, WOOD, TIRES = (
    {"fuel": fuel, "use": "industrial", "quantity": "0"} for fuel in ("natural_gas", "wood_waste_dry", "tires")
)


@pytest.mark.parametrize(
    ("concentration", "flow", "conditions", "tonnes"),
    [
        ("wet", "wet", {}, 44),
        ("dry", "dry", {}, 44),
        ("dry", "wet", {}, "35.2"),
        ("wet", "dry", {}, 55),
        ("wet", "wet", {"flow_temperature": "25"}, 44 * Decimal("293.15") / Decimal("298.15")),
        ("wet", "wet", {"flow_pressure": "100"}, 4400 / Decimal("101.325")),
    ],
)
def test_concentration_and_flow(concentration, flow, conditions, tonnes):
    inputs = (
        BY_FLOW
        | conditions
        | {"measured_as": "concentration", "concentration_basis": concentration, "flow_basis": flow}
    )
    result = stack(["2016-01-01 00:00;10;240 600;20"], "Date;CO2 (%);Débit (m³/h);H2O %", **inputs)
    assert close(result.gases["CO2"], tonnes)


def test_oxygen_stands_for_co2():
    result = run(METHOD, **OXYGEN, fuels=[GAS])
    assert close(result.gases["CO2"], 44)
    assert "oxygen_not_allowed" not in codes(result)
    wet = [{"start": "2016-01-01T00:00", "oxygen": "3.2 %", "flow": "300750", "moisture": "20 %"}]
    on_wet_basis = OXYGEN | {"concentration_basis": "wet", "flow_basis": "wet", "readings": wet}
    assert close(run(METHOD, **on_wet_basis).gases["CO2"], 44)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"system_installed_on": "2012-01-01"}, "system_installed_on"),
        ({"only_combustion_products": False}, "only_combustion_products"),
        ({"fuels": [TIRES]}, "only_listed_fuels"),
        ({"fuels": [WOOD]}, "relative_accuracy_shown"),
        ({"fuels": [WOOD, GAS], "relative_accuracy_shown": True}, "measured_as"),
    ],
)
def test_qc_1_3_4_conditions_on_oxygen(change, field):
    findings = run(METHOD, **OXYGEN | change).findings
    assert [(f.severity, f.field) for f in findings if f.code == "oxygen_not_allowed"] == [("breach", field)]
