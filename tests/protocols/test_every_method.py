"""What must hold for every method of Schedule A.2."""

from copy import deepcopy
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.common.canonical import to_document
from apps.common.numbers import plain
from apps.protocols.calculate import calculate, read_result
from apps.protocols.declaration import read_declaration
from apps.protocols.engine import Day, Number, Scope, Table
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import all_methods, find_method
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.samples import all_samples

METHODS = {method.key for method in all_methods()}
SAMPLES = [sample for sample in all_samples() if sample["method"] in METHODS]
EQUATIONS_OF_2010 = {
    1: 18,
    2: 3,
    3: 10,
    4: 5,
    5: 1,
    6: 1,
    7: 5,
    8: 3,
    9: 20,
    10: 2,
    11: 2,
    12: 2,
    13: 1,
    14: 1,
    15: 1,
    16: 3,
    17: 5,
}
TABLES_OF_2010 = {1: 10, 5: 2, 9: 5, 10: 1, 17: 1}
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["method"])


def numbered(counts):
    return {f"{protocol}-{number}" for protocol, count in counts.items() for number in range(1, count + 1)}


def result_of(sample, inputs=None):
    year = sample["report_year"]
    return calculate_source(
        sample["method"], sample["inputs"] if inputs is None else inputs, QUEBEC_EDITIONS.for_year(year), year
    )


def assert_same_tonnes(sample, inputs):
    def tonnes(result):
        assert result.calculated, result.findings
        amounts = {**result.gases, "biomass": result.biomass_co2, "memo": result.memo_co2}
        return {name: round(amount, 12) for name, amount in amounts.items()}

    assert tonnes(result_of(sample, inputs)) == tonnes(result_of(sample))


def tables_of(sample):
    fields = find_method(sample["method"]).inputs.fields()
    return {name: fields[name] for name, value in sample["inputs"].items() if isinstance(fields[name], Table) and value}


def test_every_method_has_a_sample():
    assert {sample["method"] for sample in SAMPLES} == METHODS


def test_each_of_the_83_equations_appears_in_some_trace():
    wanted = numbered(EQUATIONS_OF_2010)
    assert len(wanted) == 83
    traced = {step.equation for sample in SAMPLES for step in result_of(sample).trace}
    assert wanted | {"29-3.1", "29-4", "29-4.1", "29-4.2", "29-5.1", "31-1"} == traced - {""}


def test_each_of_the_19_tables_is_in_the_edition():
    wanted = numbered(TABLES_OF_2010)
    assert len(wanted) == 19
    assert {number for number, table in QUEBEC_EDITIONS.get("qc-2010").tables.items() if table.rows} == wanted | {"A.1"}


@each_sample
def test_a_sample_has_no_error_and_its_equations_are_on_its_reference_page(sample):
    declared = {
        "report_year": sample["report_year"],
        "sources": [{"method": sample["method"], "inputs": sample["inputs"]}],
    }
    result = calculate(read_declaration(declared))
    assert [finding.message.en for finding in result.findings if finding.severity == "error"] == []
    assert {step.equation for step in result.sources[0].trace} - {""} <= {
        equation.number for equation in find_method(sample["method"]).equations
    }
    assert to_document(read_result(to_document(result))) == to_document(result)


@pytest.mark.parametrize("sample", [s for s in SAMPLES if tables_of(s)], ids=lambda sample: sample["method"])
@settings(max_examples=3)
@given(random=st.integers(0, 999).map(Random))
def test_reordering_rows_changes_no_result(sample, random):
    shuffled = {name: random.sample(sample["inputs"][name], len(sample["inputs"][name])) for name in tables_of(sample)}
    assert_same_tonnes(sample, sample["inputs"] | {name: rows[::-1] for name, rows in shuffled.items()})


OTHER_UNITS = {
    "t": ("kg", 1000),
    "kg": ("g", 1000),
    "kL": ("L", 1000),
    "m³": ("L", 1000),
    "GJ": ("MJ", 1000),
    "MWh": ("kWh", 1000),
    "h": ("min", 60),
}
OTHER_UNITS |= {
    "GJ/m³": ("MJ/m3", 1000),
    "GJ/t": ("MJ/kg", 1),
    "kg/kg": ("%", 100),
    "t/t": ("kg/t", 1000),
    "kg/kmol": ("g/mol", 1),
    "kPa": ("Pa", 1000),
}


def in_other_units(parsed, raw, chosen):
    changed = dict(raw)
    for name, written in raw.items():
        field = parsed.fields()[name]
        if isinstance(field, Table) and written:
            changed[name] = [
                in_other_units(row, cells, chosen) for row, cells in zip(getattr(parsed, name), written, strict=True)
            ]
        elif isinstance(field, Number) and parsed.scope[name] is not None and written is not None and chosen():
            value = getattr(parsed, name)
            if value.unit in OTHER_UNITS:
                unit, factor = OTHER_UNITS[value.unit]
                changed[name] = f"{plain(value * factor)} {unit}"
    return changed


@each_sample
@settings(max_examples=3)
@given(random=st.integers(0, 999).map(Random))
def test_changing_units_changes_no_result(sample, random):
    scope = Scope(QUEBEC_EDITIONS.for_year(sample["report_year"]), sample["report_year"], {})
    parsed = Reader(Findings()).read(find_method(sample["method"]).inputs, sample["inputs"], scope)
    assert_same_tonnes(sample, in_other_units(parsed, sample["inputs"], lambda: random.random() < 0.7))


AMOUNTS = ("quantity", "steam", "other_energy")


def splittable(sample):
    """Tables of periods or of lots, in which a row's amounts may be cut in two."""
    return [
        name
        for name, table in tables_of(sample).items()
        if not table.unique and any(key in sample["inputs"][name][0] for key in AMOUNTS) and name != "fuels"
    ]


@pytest.mark.parametrize("sample", [s for s in SAMPLES if splittable(s)], ids=lambda sample: sample["method"])
@settings(max_examples=5)
@given(percent=st.integers(1, 99), position=st.integers(0, 11))
def test_splitting_a_period_changes_no_result(sample, percent, position):
    inputs = deepcopy(sample["inputs"])
    for name in splittable(sample):
        row, table = inputs[name].pop(position % len(inputs[name])), tables_of(sample)[name]
        for share, day in ((percent, None), (100 - percent, "28")):
            part = row | {key: plain(Decimal(row[key]) * share / 100) for key in AMOUNTS if key in row}
            if day and isinstance(table.row.fields().get(table.dated_by), Day):
                part[table.dated_by] = row[table.dated_by][:8] + day
            inputs[name].append(part)
    assert_same_tonnes(sample, inputs)


JUNK = st.sampled_from(
    [None, "", "0", "1", "-1", "1e15", "1e-30", "0.5", "100 %", "5 GJ", "5 t", "x",
     "NaN", "{a}", "2016-02-29", "2016-12-31T23:00+05:00", "1900-01-01", "2200-12-31",
     True, False, 0, 13, [], [None], [{}], [[]], {}, {"file": 1}]
)  # fmt: skip


@each_sample
@settings(max_examples=25)
@given(data=st.data())
def test_no_input_ends_in_an_exception(sample, data):
    inputs, kind = deepcopy(sample["inputs"]), find_method(sample["method"]).inputs
    year = sample["report_year"]
    holders = [
        (inputs, kind),
        *((row, table.row) for name, table in tables_of(sample).items() for row in inputs[name][:2]),
    ]
    for _ in range(data.draw(st.integers(1, 3))):
        values, declared = holders[data.draw(st.integers(0, len(holders) - 1))]
        name = data.draw(st.sampled_from(list(declared.fields())))
        options = getattr(declared.fields()[name], "options", None)
        values[name] = data.draw(JUNK | st.sampled_from(list(options)) if isinstance(options, dict) else JUNK)
    result = calculate(
        read_declaration({"report_year": year, "sources": [{"method": sample["method"], "inputs": inputs}]})
    )
    assert result.sources[0].calculated or not result.can_submit
