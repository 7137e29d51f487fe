"""A bad edition is refused with the place of its mistake, and no edition makes a calculation fail."""

import json
import random
from copy import deepcopy

import pytest

from apps.common.canonical import to_document
from apps.protocols.editions.model import read_edition, read_sound_edition
from apps.protocols.editions.shape import EditionError
from apps.protocols.engine.registry import method_in
from apps.protocols.schema import method_schema
from tests.conformance.cases import AMENDMENT
from tests.data_methods.writing import KEY, ORDER, STONES, amend, check, co2, field, method, number, run, step, words

A = {"a": number("A")}
ROWS = {"rows": field("table", inputs={"q": number("Q")})}
STONE = {"stone": field("choice", table="X-1")}
OIL = {"label": words("Oil"), "state": "liquid"}


def example(**keys):
    return method(A, co2("A"), examples=[{"inputs": {"a": "44.4"}, **keys}])


@pytest.mark.parametrize(
    ("written", "place", "told"),
    [
        (method(A, co2("A * B")), "steps/1/formula", "character 5"),
        (method(A, co2("A *")), "steps/1/formula", "must follow"),
        (method(A, co2("L"), step("L", "A")), "steps/1/formula", "further on"),
        (method(A, co2("CO_2 + A")), "steps/1/formula", "further on"),
        (method(ROWS, co2("Q")), "steps/1/formula", "inside sum(rows"),
        (method(ROWS, co2("sum(others, Q)")), "steps/1/formula", "not among the tables"),
        (method(ROWS, co2("Q / sum(rows, Q)", for_each="rows")), "steps/1/formula", "a sum cannot"),
        (method(STONE, co2("stone.n2o")), "steps/1/formula", "stone.co2"),
        (method(STONE, co2("stone")), "steps/1/formula", "not a number"),
        (method(A, co2("A", emits="CO3")), "steps/1/emits", "CO3"),
        (method(A, co2("A", unit="m³")), "steps/1/unit", "mass"),
        (method(A, co2("A", emits="CH4", unit="t CO2e")), "steps/1/unit", "mass"),
        (method(A, co2("A", emits="CH4", biomass=True)), "steps/1/biomass", "Only CO₂"),
        (method(A, step("E", "A")), "steps", "always give zero"),
        (method(A, step("A", "1", emits="CO2")), "steps/1/symbol", "already"),
        (method(A | {"b": number("A")}, co2("A")), "inputs/b/symbol", "already"),
        (method({"a": number("year")}, co2("1")), "inputs/a/symbol", "symbol"),
        (method({"a": field("colour")}, co2("1")), "inputs/a/type", "share"),
        (method({"a": number("A", unti="t")}, co2("A")), "inputs/a/unti", "spelling"),
        (method({"a": field("flag", unit="t")}, co2("a")), "inputs/a/unit", "does not apply"),
        (method({"a": field("share", default="2")}, co2("a")), "inputs/a/default", "more than the whole"),
        (method({"a": field("choice", table="X-9")}, co2("1")), "inputs/a/table", "X-9"),
        (method({"a": field("choice", table="X-1", default="sand")}, co2("1")), "inputs/a/default", "sand"),
        (method({"a": number("A", when="B > 0"), "b": number("B")}, co2("B")), "inputs/a/when", "further on"),
        (method({"t": field("table", inputs=ROWS)}, co2("1")), "inputs/t/inputs/rows/type", "inside"),
        (method({"t": ROWS["rows"] | {"dated_by": "q"}}, co2("1")), "inputs/t/dated_by", "not among"),
        (method(A, co2("A"), checks=[check("Z > 1")]), "checks/1/when", "“Z”"),
        (method(A, co2("A"), checks=[check("A > 1", "fatal")]), "checks/1/severity", "warning"),
        (method(A, co2("A"), title={"en": "Trial", "fr": " "}), "title/fr", "required"),
        (method(A, co2("A"), category="quarry"), "category", "landfill"),
        (method({}, borrows="qc1.nothing"), "borrows", "not a method"),
        (example(gases={"CO2": "44"}), "examples/1/gases/CO2", "gives 44.4 t, not 44 t"),
        (example(gases={"CH4": "1"}), "examples/1/gases/CH4", "gives 0 t"),
        (example(findings=["doubt"]), "examples/1/findings", "doubt"),
        (example(gases={"CO2": "1"}, inputs={"b": 1}), "examples/1/inputs", "“b”"),
        (example(), "examples/1", "Give the tonnes"),
    ],
)
def test_a_mistake_in_a_method(written, place, told):
    with pytest.raises(EditionError) as refusal:
        amend(tables=STONES, methods={KEY: written})
    first = refusal.value.problems[0]
    assert ("/".join(first.path), told in first.message.en) == (f"methods/{KEY}/{place}", True), first.message.en


@pytest.mark.parametrize(
    ("parts", "place"),
    [
        ({"methods": {"qc5.coal_stroage": None}}, "methods/qc5.coal_stroage"),
        ({"methods": {"no dot": method(A, co2("A"))}}, "methods/no dot"),
        (
            {"methods": {"qc5.coal_storage": method({}, borrows="qc16.coal_storage")}},
            "methods/qc5.coal_storage/borrows",
        ),
        ({"equations": {"1-9": {"formula": "Q_s * X", "citation": ORDER}}}, "equations/1-9/formula"),
        ({"equations": {"1-9": {"formula": "Q_s", "citation": ""}}}, "equations/1-9/citation"),
        ({"equations": {"77-1": {"formula": "1", "citation": ORDER}}}, "equations/77-1"),
        ({"fuels": {"oil": OIL | {"co2": ["1-3", "oil"]}}}, "fuels/oil/co2"),
        ({"fuels": {"oil": OIL | {"co2": ["1-1", "diesel"]}}}, "fuels/oil/co2"),
        ({"fuels": {"oil": OIL | {"heat_value": ["1-1", "peat"]}}}, "fuels/oil/heat_value"),
        ({"fuels": {"oil": OIL | {"heat_value": "35"}}}, "fuels/oil/heat_value"),
        ({"fuels": {"oil": OIL | {"state": "plasma"}}}, "fuels/oil/state"),
        ({"eligibility": {"gas_by_default": {"when": ["raining"]}}}, "eligibility/gas_by_default/when"),
        ({"eligibility": {"gas_by_default": {"methods": ["qc0.*"]}}}, "eligibility/gas_by_default/methods"),
    ],
)
def test_a_mistake_elsewhere(parts, place):
    with pytest.raises(EditionError) as refusal:
        amend(**parts)
    assert "/".join(refusal.value.problems[0].path) == place


def test_an_example_may_be_rounded():
    assert amend(methods={KEY: method(A, co2("A / 3"), examples=[{"inputs": {"a": 100}, "gases": {"CO2": "33.333"}}])})


def test_a_whole_edition_given_to_the_command_is_checked_too():
    whole = to_document(amend()) | {"methods": {KEY: example(gases={"CO2": "45"})}}
    with pytest.raises(EditionError, match="examples / 1"):
        read_sound_edition(whole)


def places(part, path=()):
    yield path
    for key, item in part.items() if isinstance(part, dict) else enumerate(part) if isinstance(part, list) else ():
        yield from places(item, (*path, key))


ODD = [None, "", "x", "0", "-1", 0, True, [], {}, ["x"], {"x": None}, "table", "group", "fuel", "gas", "Q", "materials"]
KEYS = ["symbol", "default", "when", "inputs", "for_each", "emits", "table", "options", "dated_by", "biomass", "field"]


@pytest.mark.parametrize("rounds", [40, pytest.param(500, marks=pytest.mark.exhaustive)])
def test_a_damaged_amendment_is_refused_or_calculates(rounds):
    sound, chance = json.loads(AMENDMENT.read_text(encoding="utf-8")), random.Random(rounds)
    del sound["equations"], sound["methods"]["qc99.carbonates"]["examples"]
    paths = [path for path in places(sound) if path[1:] and path[-1] not in ("en", "fr")]
    for _ in range(rounds):
        damaged, (*parents, last) = deepcopy(sound), chance.choice(paths)
        holder = damaged
        for key in parents:
            holder = holder[key]
        holder[chance.choice([last, chance.choice(KEYS)]) if isinstance(holder, dict) else last] = chance.choice(ODD)
        try:
            edition = read_edition(damaged)
        except EditionError:
            continue
        materials = [{"carbonate": "limestone", "quantity": "100"}]
        assert to_document(run(edition, "qc99.carbonates", materials=materials))
        assert to_document(run(edition, "qc1.default_heat_value", fuel="example_oil", quantity=1))
        if offered := method_in(edition, "qc99.carbonates"):
            assert method_schema(offered, edition)
