from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, equations, run
from tests.protocols.process_inputs import passages, reported_under

METHANE = {"ch4": "1", "co2": "0"}
TONNES_PER_M3 = D("0.00069")


@pytest.mark.parametrize("method", ["qc29.leaks", "qc30.fuel_distribution", "qc31.titanium_dioxide"])
def test_the_methods_of_2015_do_not_exist_before_it(method):
    assert codes(run(method, 2014)) == {"unknown_method"}


def test_29_4_takes_the_manufacturers_flow_for_each_pump():
    result = run("qc29.pneumatic_pumps", ch4="0.9", co2="0.01", pumps=[{"count": 2, "hours": "1000", "flow": "0.5"}])
    assert result.gases == {"CH4": D("0.621"), "CO2": D("0.01893")}


@pytest.mark.parametrize(
    "pump",
    [
        {},
        {"model": "generic_piston", "supply_pressure": "200"},
        {"flow": "1", "liquid_flow": "1", "exhaust_factor": "1"},
        {"flow": "1", "hours": "8785"},
    ],
)
def test_a_pump_needs_exactly_one_complete_way_to_its_flow(pump):
    assert codes(run("qc29.pneumatic_pumps", **METHANE, pumps=[{"hours": "10"} | pump]), "error") == {"invalid_input"}


@pytest.mark.parametrize(
    ("device", "cubic_metres", "numbers"),
    [
        ({"kind": "high_bleed", "model": "fisher_4150", "supply_pressure": "200"}, "380", {"29-3.1"}),
        ({"kind": "intermittent_high_bleed", "supply_pressure": "200"}, "240", {"29-5.1"}),
        ({"kind": "high_bleed", "model": "fisher_c1"}, "64.9", set()),
        ({"kind": "high_bleed", "count": 2}, "521", set()),
        ({"kind": "low_bleed"}, "38.8", set()),
        ({"kind": "intermittent_low_bleed"}, "66.5", set()),
        ({"kind": "compressor_starter", "flow": "3"}, "3000", set()),
        ({"kind": "compressor_starter", "starts_volume": "900", "hours": None}, "900", set()),
    ],
)
def test_controllers_take_a_flow_from_their_pressure_model_or_type(device, cubic_metres, numbers):
    result = run("qc29.pneumatic_devices", **METHANE, devices=[{"hours": "1000"} | device])
    assert result.gases == {"CH4": D(cubic_metres) * TONNES_PER_M3}
    assert equations(result) == numbers
    assert "QC.29.3" in passages(result)


def test_a_model_with_no_pressure_coefficient_is_refused():
    device = {"kind": "high_bleed", "model": "fisher_c1", "supply_pressure": "200", "hours": "1"}
    assert codes(run("qc29.pneumatic_devices", **METHANE, devices=[device]), "error") == {"invalid_input"}


def leaks(segment, component, **rest):
    return run("qc29.leaks", segment=segment, components=[{"count": "10", "hours": "1000", **component}], **rest)


@pytest.mark.parametrize(
    ("segment", "component", "ch4", "co2"),
    [
        ("transmission", {"component": "connector", "surveyed": True}, "0.43719", "0.0049324"),  # 0.4484 t of gas
        ("underground_storage", {"component": "valve"}, "0.018837", "0.000583044"),  # 28 m³
        ("distribution", {"component": "control_valve"}, "0.1949", "0.0021439"),  # 0.1949 t
        ("lng", {"name": "Valve", "factor": "0.1", "factor_source": "Manufacturer"}, "0.69", "0"),
    ],
)
def test_leaks_take_their_table_and_the_default_concentrations(segment, component, ch4, co2):
    result = leaks(segment, component)
    assert (result.gases["CH4"], result.gases.get("CO2", 0)) == (D(ch4), D(co2))
    assert ("doubtful_figure" in codes(result)) == (segment == "distribution")


def test_a_measured_concentration_replaces_the_default_and_leaks_are_counted():
    result = leaks("distribution", {"component": "regulator", "surveyed": True}, ch4="0.9")
    assert result.gases["CH4"] == D("0.25641")
    assert reported_under(result, "QC.29.2 (9) g") == [10]
    assert codes(result) == {"detail_missing"}


def test_table_29_2_has_a_factor_for_meters_only_after_a_survey():
    assert codes(leaks("underground_storage", {"component": "meter"}), "error") == {"invalid_input"}


@pytest.mark.parametrize(
    ("last", "previous", "overdue"),
    [
        ("2016-06-01", "2013-06-01", False),
        ("2016-06-02", "2013-06-01", True),
        ("2013-12-31", None, False),
        ("2013-12-30", None, True),
        ("2015-06-01", "2010-06-01", False),
    ],
)
def test_29_4_at_most_36_months_pass_between_surveys(last, previous, overdue):
    result = leaks("transmission", {"component": "connector"}, surveyed_on=last, previous_survey_on=previous)
    assert ("survey_overdue" in codes(result, "breach")) == overdue


def damaged(line="distribution", outside="100", inside="150", **rest):
    incident = {"date": "2016-05-01", "line": line, "pipe_pressure": inside, "atmospheric_pressure": outside}
    return run("qc29.damaged_pipes", incidents=[incident | rest])


@pytest.mark.parametrize(
    ("line", "outside", "inside", "accepted"),
    [
        ("distribution", "100", "150", {"29-18"}),
        ("transmission", "100", "6000", {"29-16"}),
        ("distribution", "100", "500", {"29-16", "29-18"}),
        ("other", "109.2", "200", {"29-18"}),
        ("other", "109.1", "200", {"29-16"}),
    ],
)
def test_29_4_9_the_ratio_and_the_line_choose_the_equation(line, outside, inside, accepted):
    results = {
        way: damaged(line, outside, inside, volume="10", obtained_by=way) for way in ("29-16", "29-18", "measured")
    }
    assert {way for way, result in results.items() if "wrong_equation" not in codes(result)} == {*accepted, "measured"}


def test_a_blank_volume_is_answered_with_the_equation_to_use():
    [error] = [finding for finding in damaged().findings if finding.severity == "error"]
    assert "29-18" in error.message.en


@pytest.mark.parametrize(("volume", "gases"), [("1.415", {}), ("1.416", {"CH4": D("0.00097704")})])
def test_29_3_9_counts_damage_from_1_416_cubic_metres(volume, gases):
    assert damaged(volume=volume, obtained_by="29-18").gases == gases
