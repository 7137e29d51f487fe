"""SOR/2012-167: status, periods and the limit."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest

from apps.protocols.coal.calculator import COAL
from tests.protocols.helpers import close, codes, declare, source

COAL_BURNT = {"state": "solid", "periods": [{"start": "2020-01-01", "quantity": "800000", "carbon_content": "0.6"}]}


def report(*sources, year=2020, commissioned="1960-06-01", net="1000", converted=False, rest=None, **sections):
    unit = {"commissioned": commissioned, "capacity_mw": "300", "converted": converted}
    electricity = {"gross_gwh": net, "auxiliary_gwh": "0", "rest_of_year_gwh": rest}
    return declare(*sources, year=year, regime=COAL.regime, **{"unit": unit, "electricity": electricity} | sections)


def emitting(tonnes):
    """A fuel that gives a tonne of CO₂ for each tonne burnt: 10 GJ/t at 100 kg/GJ."""
    fuel = {"fuel": "other", "name": "Test", "state": "solid", "kind": "other", "body": "Test", "basis": "default"}
    return source("coal.heat_value", fuel | {"default_heat_value": "10", "default_co2": "100", "quantity": tonnes})


def granted(effect, start, end=None):
    return {"authorizations": [{"effect": effect, "start": start, "end": end}]}


def test_the_command_reads_a_unit_s_year(tmp_path):
    file = {
        "regime": "federal_coal",
        "report_year": 2020,
        "unit": {"commissioned": "1970-06-01", "capacity_mw": "300"},
        "electricity": {"gross_gwh": "2000", "auxiliary_gwh": "150"},
        "sources": [
            source("coal.carbon_content", COAL_BURNT, name="Coal"),
            source("coal.sorbent", {"sorbent": "10000", "molar_ratio": "1", "molecular_weight": "100"}),
        ],
        "captured": [{"operation": "stored", "tonnes": "1000000", "site": "Site A"}],
    }
    (path := tmp_path / "unit.json").write_text(json.dumps(file))
    command = [sys.executable, "-c", "from config.cli import main; main()", "calculate", "--json", "--language", "en"]
    found = json.loads(subprocess.run([*command, path], capture_output=True, check=True).stdout)
    # 800,000 × 0.6 × 3.664 + 10,000 × 44 / 100 − 1,000,000, over 2,000 − 150.
    keys = ("co2", "net_gwh", "end_of_life", "unit_status", "limit_applies", "complies", "can_submit")
    assert [found[key] for key in keys] == ["763120", "1850", "2019-12-31", "old", True, True, True]
    assert found["intensity"].startswith("412.497297")
    assert any("Coal must be sampled weekly" in finding["message"] for finding in found["findings"])


@pytest.mark.parametrize(
    ("commissioned", "as_made", "as_amended"),
    [
        ("1962-01-01", "2012-12-31", "2012-12-31"),
        ("1968-12-31", "2018-12-31", "2018-12-31"),
        ("1974-12-31", "2019-12-31", "2019-12-31"),
        ("1975-01-01", "2025-12-31", "2025-12-31"),
        ("1985-12-31", "2029-12-31", "2029-12-31"),
        ("1986-01-01", "2036-12-31", "2029-12-31"),
    ],
)
def test_2_useful_life(commissioned, as_made, as_amended):
    assert [str(report(year=year, commissioned=commissioned).end_of_life) for year in (2017, 2018)] == [
        as_made,
        as_amended,
    ]


@pytest.mark.parametrize(
    ("commissioned", "year", "status", "applies"),
    [
        ("1970-06-01", 2019, "existing", False),
        ("1970-06-01", 2020, "old", True),
        ("2015-06-30", 2016, "existing", False),
        ("2015-07-01", 2016, "new", True),
        ("2015-07-01", 2029, "new", True),
        ("2015-07-01", 2030, "old", True),
        ("1960-06-01", 2014, "old", False),
        ("1960-06-01", 2015, "old", True),
    ],
)
def test_2_and_29_status_and_whether_the_limit_applies(commissioned, year, status, applies):
    result = report(year=year, commissioned=commissioned)
    assert (result.unit_status, result.limit_applies, result.must_report) == (status, applies, applies)


def test_2_and_3_6_a_converted_unit_lives_18_months_more_and_then_reports_half_a_year():
    converted = {"commissioned": "1970-06-01", "converted": True}
    assert report(**converted).unit_status == "existing"
    result = report(year=2021, rest="900", **converted)
    assert (str(result.end_of_life), result.period.en, result.limit_applies) == (
        "2021-06-30",
        "2021-07-01 to 2021-12-31",
        True,
    )
    assert close(result.capacity_factor, Decimal(1900) / 2628)
    assert any(found.column == "rest_of_year_gwh" for found in report(year=2021, **converted).findings)


@pytest.mark.parametrize(("day", "refused"), [("2010-06-22", False), ("2010-06-23", True)])
def test_2_conversion_came_before_23_june_2010(day, refused):
    assert ("invalid_input" in codes(report(commissioned=day, converted=True))) is refused


# 9% of 300 MW is 236.52 GWh over 8,760 hours, 237.168 over 8,784, and 119.232 over the 4,416 of 2015.
@pytest.mark.parametrize(
    ("year", "net", "standby", "applies"),
    [
        (2021, "236.52", True, False),
        (2021, "236.520001", False, True),
        (2020, "237.168", True, False),
        (2015, "119.232", True, False),
        (2015, "119.233", False, True),
        (2029, "1", True, False),
        (2030, "1", True, True),
    ],
)
def test_2_and_29_3_standby(year, net, standby, applies):
    result = report(year=year, net=net)
    assert (result.standby, result.limit_applies) == (standby, applies)


def test_2_only_an_old_unit_is_on_standby():
    result = report(commissioned="2016-01-01", net="1")
    assert (result.standby, result.limit_applies) == (False, True)


@pytest.mark.parametrize(("tonnes", "complies"), [("420000", True), ("420000.001", False)])
def test_3_1_the_intensity_is_not_rounded(tonnes, complies):
    result = report(emitting(tonnes))
    assert (result.complies, "limit_exceeded" in codes(result, "warning")) == (complies, not complies)


def test_3_1_no_electricity_gives_no_intensity_and_incomplete_sources_no_verdict():
    idle = report(net="0")
    assert (idle.intensity, idle.complies, idle.can_submit) == (None, True, True)
    assert report(emitting("10"), net="0", year=2030).complies is False
    assert report(emitting("")).complies is None
    assert "no_sources" in codes(report(), "error")


@pytest.mark.parametrize(("year", "refused"), [(2017, False), (2018, True)])
def test_19_auxiliary_electricity_comes_from_the_unit_since_2018(year, refused):
    result = report(year=year, electricity={"gross_gwh": "1", "auxiliary_gwh": "3"})
    assert (result.net_gwh, "invalid_input" in codes(result)) == (-2, refused)


@pytest.mark.parametrize("effect", ["substitution", "deferral", "temporary_exemption", "twenty_four_months"])
def test_5_6_9_and_14_lift_the_limit_for_their_years(effect):
    relief = granted(effect, "2020-01-01", "2020-12-31")
    assert [report(year=year, **relief).limit_applies for year in (2019, 2020, 2021)] == [True, False, True]
    assert report(emitting("900000"), **relief).complies


def test_5_5_a_substituted_unit_bears_the_limit_and_reports():
    result = report(commissioned="1980-01-01", net="1", **granted("substituted", "2020-01-01"))
    assert (result.unit_status, result.limit_applies, result.must_report) == ("existing", True, True)


def test_7_an_emergency_is_reported_apart():
    emergency = granted("emergency", "2020-02-01", "2020-02-10") | {"rest": "500"}
    main = report(**emergency)
    assert (main.period.en, main.limit_applies) == ("2020-01-01 to 2020-01-31; 2020-02-11 to 2020-12-31", True)
    apart = report(emitting("50000"), net="50", period={"start": "2020-02-01", "end": "2020-02-10"}, **emergency)
    assert (apart.emergency, apart.limit_applies, apart.intensity, apart.can_submit) == (True, False, 1000, True)
    assert "invalid_input" in codes(report(period={"start": "2020-02-01", "end": "2020-02-11"}, **emergency))
    assert "outside_period" in codes(report(source("coal.carbon_content", COAL_BURNT), **emergency), "breach")


def test_2_the_year_2015_begins_on_1_july():
    assert report(year=2015).period.en == "2015-07-01 to 2015-12-31"
    assert "invalid_input" in codes(report(year=2015, period={"start": "2015-06-30"}))


@pytest.mark.parametrize(("stored", "enough"), [("300", True), ("299.9", False)])
def test_14_5_the_existing_unit_stores_30_percent(stored, enough):
    captured = [{"operation": "stored", "tonnes": stored, "site": "A"}]
    result = report(
        emitting("1000"), commissioned="1980-01-01", captured=captured, **granted("capturing", "2020-01-01")
    )
    assert (result.must_report, result.limit_applies, "too_little_stored" not in codes(result)) == (True, False, enough)


def test_6_5_a_shut_down_unit_does_not_produce():
    assert "shut_down_unit_restarted" in codes(report(**granted("shut_down", "2020-01-01")))


@pytest.mark.parametrize("name", [*COAL.sections.fields()])
@pytest.mark.parametrize("wrong", ["text", [{}], [{"start": "x"}], {"start": "x"}, [3]])
def test_a_wrong_section_is_an_error_and_no_exception(name, wrong):
    stack = source("coal.monitoring", {"readings": [{"start": "2020-01-01T00:00", "co2": "1"}]})
    sections = {"audited": True, name: wrong}
    assert not report(stack, **sections).can_submit


def test_schedule_4_4_b_the_original_unit_gives_the_substituted_unit_s_capacity():
    def asked(effect, capacity=None):
        electricity = {"gross_gwh": "1000", "auxiliary_gwh": "0", "substituted_capacity_mw": capacity}
        result = report(emitting("1"), electricity=electricity, **granted(effect, "2020-01-01"))
        return "Sch./ann. 4, 4 (b)" in [finding.citation for finding in result.findings]

    assert [asked("substitution"), asked("substitution", "310"), asked("substituted")] == [True, False, False]


def test_the_regulations_end_with_2034():
    last, repealed = (report(emitting("900000"), year=year) for year in (2034, 2035))
    assert (last.limit_applies, last.must_report, last.complies) == (True, True, False)
    assert (repealed.limit_applies, repealed.must_report, repealed.can_submit) == (False, False, False)
    assert "repealed" in repealed.why_limit.en
