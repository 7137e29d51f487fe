"""A stack's readings account for the whole year, and at most a fifth of them are replaced. 2016 has 366 days."""

from datetime import date, timedelta

import pytest

from tests.protocols.helpers import codes, declare, run, source

METHOD = "qc1.continuous_monitoring"
DAYS = [str(date(2016, 1, 1) + timedelta(n)) for n in range(366)]


def readings(days, co2="10", **columns):
    return [{"start": day, "co2": co2, **columns} for day in days]


@pytest.mark.parametrize(
    "kept", [DAYS[5:], DAYS[:5], DAYS[:100] + DAYS[130:], DAYS[::2]], ids=["start", "end", "middle", "scattered"]
)
def test_a_part_of_the_year_with_no_reading_is_a_breach_until_it_is_marked(kept):
    inputs = {"readings": readings(kept)}
    result = declare(source(METHOD, inputs))
    assert (codes(result, "breach"), codes(result, "error"), result.can_submit) == ({"year_not_covered"}, set(), False)
    [proposal] = result.sources[0].proposals
    marked = declare(source(METHOD, proposal.applied_to(inputs)))
    assert (marked.can_submit, marked.gases["CO2"]) == (True, 10 * len(kept))


def test_each_stack_needs_its_own_year():
    result = run(METHOD, readings=readings(DAYS, stack="A") + readings(DAYS[:-1], stack="B"))
    [breach] = [found for found in result.findings if found.blocks]
    assert "1 (B: 2016-12-31)" in breach.message.en


def test_marking_absent_days_leaves_a_blank_one_to_answer_for():
    inputs = {"readings": readings(DAYS[::2]) + readings([DAYS[101]], None)}
    proposal = next(each for each in run(METHOD, **inputs).proposals if each.code == "year_not_covered")
    marked = run(METHOD, **proposal.applied_to(inputs))
    assert [found.code for found in marked.findings if found.blocks] == ["readings_missing"]


@pytest.mark.parametrize(
    ("measured", "replaced", "each", "is_breach"),
    [(80, 20, "10", False), (79, 21, "10", True), (79, 21, "0.1", True), (90, 10, "22.5", False), (90, 10, "23", True)],
)
def test_over_a_fifth_replaced_of_the_readings_or_of_the_tonnes_is_a_breach(measured, replaced, each, is_breach):
    gaps = [
        {"start": DAYS[measured], "end": DAYS[99], "treatment": "replaced", "co2": each, "method": "Load"},
        {"start": DAYS[100], "end": DAYS[-1], "treatment": "no_operation"},
    ]
    result = run(METHOD, readings=readings(DAYS[:measured]), gaps=gaps)
    assert measured + replaced == 100
    assert codes(result, "breach") == ({"source_unverifiable"} if is_breach else set())


def test_a_source_holds_a_bounded_number_of_stacks():
    rows = [row for name in range(301) for row in readings(DAYS[:2], stack=f"S{name}")]
    assert (run(METHOD, readings=rows).calculated, run(METHOD, readings=rows[2:]).calculated) == (False, True)
