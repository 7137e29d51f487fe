"""Readings that are no measurement: each doubt blocks signing, and a click answers it."""

import random
from decimal import Decimal

import pytest

from tests.protocols.helpers import close, codes, run
from tests.protocols.reading_files import errors
from tests.protocols.stack_files import BY_FLOW, REST_IDLE, StackFile

ANSWERED = {"readings_missing"}


@pytest.mark.parametrize("faults", [1, 16, 47, 48])
@pytest.mark.parametrize("code", ["9999", "-999", "99999", "999.9", "-9999", "65535"])
def test_a_fault_code_is_asked_about_however_many_readings_it_fills(code, faults):
    stack = StackFile("CO2 (t)", [10] * (48 - faults) + [code] * faults)
    assert (stack.asked, stack.tonnes) == ({"fault_code"}, 10 * (48 - faults))
    assert stack.click(f"fault_code:fault:{code}").asked == ANSWERED
    assert (stack.click("readings_missing").asked, stack.tonnes) == (set(), 10 * (48 - faults))


@pytest.mark.parametrize("unit", ["kg/h", "short tons", "lb/min"])
def test_a_fault_code_is_known_in_the_file_s_own_unit_even_below_the_other_readings(unit):
    assert "fault_code:fault:9999" in StackFile(f"CO2 ({unit})", [50000] * 47 + [9999]).offered


def test_a_fault_code_in_a_concentration_is_a_question_and_not_a_refusal():
    stack = StackFile("CO2 (%),Flow (m3/h)", ["10,240600"] * 46 + ["9999,240600", "99.99,240600"], **BY_FLOW)
    assert stack.asked == {"fault_code"}
    assert close(stack.click("fault_code:fault:9999").click("fault_code:fault:99.99").tonnes, 46 * 44)


def test_a_true_reading_that_looks_like_a_code_can_be_kept_and_any_value_can_be_called_a_code():
    stack = StackFile("CO2 (kg)", [9999] * 48).click("fault_code:reading:9999")
    assert (stack.asked, stack.tonnes) == (set(), Decimal("479.952"))
    stack = StackFile("CO2 (t)", [10] * 40 + [12] * 8, fault_codes=[{"value": "12", "meaning": "fault"}])
    assert (stack.asked, stack.tonnes) == (ANSWERED, 400)


def test_each_stack_is_judged_by_its_own_readings():
    rows = [
        {"start": f"2016-01-01T{hour:02}:00", "stack": name, "co2": co2}
        for hour in range(24)
        for name, co2 in (("Large", 990 + hour), ("Small", 999 if hour == 3 else 2))
    ]
    [finding] = [f for f in run("qc1.continuous_monitoring", readings=rows).findings if f.code == "fault_code"]
    assert (finding.row, "999: 1." in finding.message.en) == (8, True)


@pytest.mark.parametrize(
    "cells",
    [
        [10] * 48,
        [10000] * 48,
        [0] * 48,
        random.Random(1).sample(range(9975, 10023), 48),
        [0] * 20 + [10] * 28,
        ["0.01"] * 20 + [10] * 28,
        ["0.01"] * 40 + [10] * 8,
        [1] * 38 + [2, 4, 8, 12, 20, 20, 12, 8, 4, 2],
        [*map(random.Random(1).randrange, [5000] * 48, [15000] * 48)],
    ],
    ids=["constant", "round", "off", "through 9999", "stopped", "drifting when off", "on standby", "peaking", "varied"],
)
def test_a_plain_series_raises_no_question(cells):
    stack = StackFile("CO2 (t)", cells)
    assert (stack.asked, stack.tonnes) == (set(), sum(map(Decimal, cells)))


@pytest.mark.parametrize("count", [1, 20, 40])
def test_readings_that_stand_far_above_the_rest_are_a_question(count):
    cells = [10] * (48 - count) + [5555] * count
    assert StackFile("CO2 (t)", cells).asked == {"readings_high"}
    kept = StackFile("CO2 (t)", cells).click("readings_high:as_given")
    assert (kept.asked, kept.tonnes) == (set(), sum(cells))
    dropped = StackFile("CO2 (t)", cells).click("readings_high:missing")
    assert (dropped.asked, dropped.tonnes) == (ANSWERED, 10 * (48 - count))


@pytest.mark.parametrize(
    ("answer", "tonnes", "asked"), [("zero", "460", set()), ("as_given", "459.5", set()), ("missing", "460", ANSWERED)]
)
def test_small_negative_readings_have_the_usual_answers(answer, tonnes, asked):
    stack = StackFile("CO2 (t)", [10] * 46 + ["-0.2", "-0.3"])
    assert stack.asked == {"readings_negative"}
    assert '"negative_readings"' in errors(stack.result)[0]
    assert (stack.click(f"readings_negative:{answer}").asked, stack.tonnes) == (asked, Decimal(tonnes))


def test_a_large_negative_reading_cannot_take_tonnes_off():
    stack = StackFile("CO2 (t)", [10] * 47 + [-200], negative_readings="as_given")
    assert (stack.asked, stack.tonnes) == ({"readings_negative"}, 470)
    assert "readings_negative:as_given" not in stack.offered


def test_nothing_is_asked_about_a_value_that_its_row_already_explains():
    cells = ["10,1,Good"] * 45 + ["-0.2,0,Good", "9999,0,Good", "9999,1,Bad"]
    stack = StackFile("CO2 (t),Operating time,Quality", cells)
    assert (stack.asked, stack.tonnes) == (ANSWERED, 450)


@pytest.mark.parametrize(
    ("header", "running", "zero", "is_asked"),
    [
        ("Operating time", "1", "1", True),
        ("Operating time", "1", "0", False),
        ("Operating time", "1", "0.02", False),
        ("Heat Input (mmBtu)", "1700", "1650", True),
        ("Heat Input (mmBtu)", "1700", "24", False),
        ("Heat Input (mmBtu),Operating time", "1700,1", "0,1", False),
        ("Steam load,Gross Load (MW)", "5,200", "0,200", True),
        ("État", "En marche", "En marche", True),
        ("Quality", "Good", "Good", False),
    ],
)
def test_zeros_are_a_question_where_their_row_shows_the_unit_running(header, running, zero, is_asked):
    stack = StackFile(f"CO2 (t),{header}", [f"10,{running}"] * 24 + [f"0,{zero}"] * 24)
    assert (stack.asked, stack.tonnes) == ({"zero_while_running"} if is_asked else set(), 240)


def test_zeros_while_running_are_true_or_need_a_replacement_and_are_not_idle():
    def stack(**inputs):
        return StackFile("CO2 (%),Flow (m3/h)", ["10,240600"] * 47 + ["0,240600"], **BY_FLOW, **inputs)

    assert stack().click("zero_while_running:as_given").asked == set()
    faulty = stack().click("zero_while_running:missing")
    assert (faulty.asked, faulty.offered) == (ANSWERED, {})
    hour = {"start": "2016-01-02T23:00"}
    idle = stack(zero_readings="missing", gaps=[*REST_IDLE, hour | {"treatment": "no_operation"}])
    assert codes(idle.result, "breach") == {"idle_while_running"}
    mark = hour | {"treatment": "replaced", "co2": "44", "method": "Hour before"}
    replaced = stack(zero_readings="missing", gaps=[*REST_IDLE, mark])
    assert (replaced.asked, close(replaced.tonnes, 48 * 44)) == (set(), True)


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Quality", "Good", "Bad"),
        ("Quality", "Good", "BadSensorFailure"),
        ("Quality", "192", "0"),
        ("Quality code", "192", "24"),
        ("Valid", "TRUE", "FALSE"),
        ("Qualité", "Bonne", "Mauvaise"),
        ("Validité", "Valide", "Étalonnage"),
    ],
)
def test_a_reading_flagged_bad_is_missing_whatever_its_value(header, good, bad):
    assert StackFile(f"CO2 (t),{header}", [f"10,{good}"] * 48).asked == set()
    stack = StackFile(f"CO2 (t),{header}", [f"10,{good}"] * 40 + [f"7,{bad}"] * 8)
    assert (stack.asked, stack.tonnes) == (ANSWERED, 400)


@pytest.mark.parametrize(("good", "word"), [("Good", "Questionable"), ("192", "64"), ("OK", "*"), ("OK", "0")])
def test_a_flag_that_settles_nothing_is_a_question(good, word):
    def stack():
        return StackFile("CO2 (t),Quality", [f"10,{good}"] * 40 + [f"7,{word}"] * 8)

    assert stack().asked == {"status_unknown"}
    valid, missing = (stack().click(f"status_unknown:{meaning}:{word.lower()}") for meaning in ("measured", "missing"))
    assert (valid.asked, valid.tonnes, missing.asked, missing.tonnes) == (set(), 456, ANSWERED, 400)


def test_the_flow_has_its_own_flag():
    cells = ["10,Good,240600,Good"] * 47 + ["10,Good,5,Bad"]
    stack = StackFile("CO2 (%),CO2 quality,Flow (m3/h),Flow quality", cells, **BY_FLOW)
    assert (stack.asked, close(stack.tonnes, 47 * 44)) == (ANSWERED, True)


@pytest.mark.parametrize(("substituted", "asked"), [(4, set()), (10, {"source_unverifiable"})])
def test_the_epa_s_substitutes_are_counted_as_replacements(substituted, asked):
    flags = ["Measured"] * (47 - substituted) + ["Calculated", "Measured and Substitute"]
    flags += ["Substitute"] * (substituted - 1)
    stack = StackFile("CO2 Mass (t),CO2 Mass Measure Indicator", [f"10,{flag}" for flag in flags])
    assert (stack.asked, stack.tonnes, "value_substituted" in codes(stack.result)) == (asked, 480, True)


def test_a_system_s_replacements_get_their_method_in_a_click():
    stack = StackFile("CO2 (t),Statut", ["10,Mesurée"] * 47 + ["10,Estimée"])
    assert (stack.asked, stack.click("readings_missing:method").asked) == (ANSWERED, set())


@pytest.mark.parametrize(("answer", "tonnes"), [("t", 480), ("t/h", 240), ("kg/h", Decimal("0.24"))])
def test_a_rate_with_no_unit_is_a_question_where_it_would_matter(answer, tonnes):
    stack = StackFile("CO2 rate,Operating time", ["10,0.5"] * 48)
    assert stack.asked == {"unit_unknown"}
    assert (stack.click(f"unit_unknown:{answer}").asked, stack.tonnes) == (set(), tonnes)


@pytest.mark.parametrize(("header", "time"), [("CO2 rate", "1"), ("CO2", "0.5"), ("CO2 rate (t)", "0.5")])
def test_a_mass_is_no_question(header, time):
    stack = StackFile(f"{header},Operating time", [f"10,{time}"] * 48)
    assert (stack.asked, stack.tonnes) == (set(), 480)


# 240,600 m³ at 20 °C and 10 % hold 44 t of CO₂, and more where the same volume is colder.
@pytest.mark.parametrize(
    ("unit", "cubic_metres", "celsius"),
    [
        ("Nm³/h", "1", "0"),
        ("kNm3/h", "1000", "0"),
        ("Rm³/h", "1", "25"),
        ("Sm3/min", "60", "15"),
        ("scfh", "0.028316846592", "20"),
        ("SCFM", "1.69901079552", "15.56"),
    ],
)
def test_a_corrected_flow_must_agree_with_the_conditions_stated(unit, cubic_metres, celsius):
    def stack(temperature):
        return StackFile(f"CO2 (%),Flow ({unit})", ["10,240600"] * 48, **BY_FLOW | {"flow_temperature": temperature})

    def tonnes(temperature):
        return 48 * 44 * Decimal(cubic_metres) * Decimal("293.15") / (Decimal("273.15") + Decimal(temperature))

    assert stack("10").asked == {"conditions_contradicted"}
    for answered, temperature in (
        (stack(celsius), celsius),
        (stack("10").click(f"conditions_contradicted:{celsius}"), celsius),
        (stack("10").click("conditions_contradicted:as_stated"), "10"),
    ):
        assert (answered.asked, close(answered.tonnes, tonnes(temperature))) == (set(), True)


def test_a_column_with_no_unit_and_more_tonnes_than_any_stack_gives_is_a_question():
    stack = StackFile("CO2", [10000] * 48)
    assert (stack.asked, stack.click("unit_unknown:kg").tonnes) == ({"unit_unknown"}, 480)


def test_a_header_s_basis_must_agree_with_the_one_stated():
    inputs = BY_FLOW | {"flow_basis": "dry"}
    stack = StackFile("CO2 (%),Wet flow (m3/h),H2O (%)", ["10,240600,20"] * 48, columns={"flow": "C"}, **inputs)
    assert (stack.asked, close(stack.tonnes, 48 * 55)) == ({"conditions_contradicted"}, True)
    assert (stack.click("conditions_contradicted:flow_basis").asked, close(stack.tonnes, 48 * 44)) == (set(), True)


def test_a_flow_said_to_be_at_actual_conditions_is_a_question():
    stack = StackFile("CO2 (%),Uncorrected flow (m³/h)", ["10,240600"] * 48, columns={"flow": "C"}, **BY_FLOW)
    assert (stack.asked, stack.click("conditions_contradicted:as_stated").asked) == ({"conditions_contradicted"}, set())


@pytest.mark.parametrize(("others", "asked"), [("10", {"fault_code"}), ("60", set()), ("0", set()), ("99", set())])
def test_a_small_code_is_doubted_only_far_above_the_other_readings(others, asked):
    assert StackFile("CO2 (t)", [others] * 32 + [99] * 16).asked == asked


def test_a_share_above_the_whole_is_refused():
    stack = StackFile("CO2 concentration (fraction),Flow (m3/h)", ["12,240600"] * 48, **BY_FLOW)
    assert (stack.asked, stack.tonnes) == ({"invalid_input"}, 0)


def test_nitrous_oxide_has_the_same_questions():
    stack = StackFile("N2O (kg/h)", [40] * 191 + [9999], 15, "qc13.continuous_monitoring", production="1")
    stack.click("fault_code:fault:9999").click("readings_missing:mean")
    assert (stack.asked, close(stack.tonnes, "1.92")) == (set(), True)


@pytest.mark.parametrize("seed", range(25))
def test_a_spoilt_series_is_never_signable_and_its_answers_leave_the_sound_readings(seed):
    chance = random.Random(seed)
    minutes, level = chance.choice([15, 30, 60]), chance.choice([2, 40, 300])
    unit, per_tonne = chance.choice([("t/h", 1), ("kg/h", 1000), ("t/d", 24)])
    rates = [Decimal(chance.randrange(50, 150)) * level / 100 for _ in range(48 * 60 // minutes)]
    cells = [f"{rate * per_tonne},1,Good" for rate in rates]
    header = f"CO2 ({unit}),Heat input,Quality"
    assert StackFile(header, cells, minutes).asked == set()
    spoilt = chance.sample(range(1, len(cells) - 1), chance.randrange(1, 20))
    for at in spoilt:
        cells[at] = chance.choice(["9999999,1,Good", "-999,1,Good", "0,1,Good", "-0.01,1,Good", "1,1,Bad", "1,1,Hmm"])
    stack = StackFile(header, cells, minutes)
    assert stack.asked
    while keys := [key for key in stack.offered if ":fault:" in key or ":missing" in key]:
        stack.click(keys[0])
    sound = sum(rate for at, rate in enumerate(rates) if at not in spoilt) * minutes / 60
    assert (stack.asked, close(stack.tonnes, sound)) == (ANSWERED, True)
