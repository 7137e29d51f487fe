"""A known year, in a generated layout, gives its figure or a question; and true answers lead to its figure."""

from random import Random

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from tests.layouts import traits
from tests.layouts.author import answered
from tests.layouts.years import YEAR, YEARS

# For each kind of year.
PLAIN_LAYOUTS, AWKWARD_LAYOUTS = 12, 50
# These say that a rule is broken, not that the file is in doubt.
NOT_ABOUT_THE_FILE = {"method_not_allowed"}


def laid_out(year, seed, plain):
    draw = Random(f"{year.__name__} {seed} {plain}")
    records = year(draw)
    records.workbook = draw.random() < 0.4
    chosen = [traits.unit_in_brackets if plain else draw.choice([*traits.PLACES_OF_THE_UNIT, traits.unknown_unit])]
    if traits.unknown_unit not in chosen:
        traits.change_unit(records, draw.choice([*(traits.USUAL_UNITS if plain else traits.UNITS)[records.unit]]))
    chosen += [draw.choice(group) for group in (traits.HARMLESS if plain else traits.AWKWARD) if draw.random() < 0.4]
    for trait in chosen:
        trait(records, draw)
    records.traits = [trait.__name__ for trait in chosen]
    return records


def outcome(records, content, reference):
    """Whether the figure is right, and what keeps it from being signed."""
    source = {"method": records.method, "inputs": records.inputs | {records.table: reference}}
    result = calculate(read_declaration({"report_year": YEAR, "sources": [source]}), open_file=lambda _: content)
    if open_points := [
        f.message.en for f in result.findings if f.severity != "warning" and f.code not in NOT_ABOUT_THE_FILE
    ]:
        return open_points
    [found] = result.sources
    return found.fuels[0].quantity if records.table == "periods" else found.gases["CO2"]


def described(records, seed):
    return f"seed {seed}: {records.traits}, {records.rows()[:8]}"


@pytest.mark.parametrize("year", YEARS)
def test_a_plain_layout_gives_the_figure_with_no_question(year):
    for seed in range(PLAIN_LAYOUTS):
        records = laid_out(year, seed, plain=True)
        found = outcome(records, records.content(), {"file": "f"})
        assert found == pytest.approx(records.expected), described(records, seed)


@pytest.mark.parametrize("year", YEARS)
def test_any_layout_gives_the_figure_or_questions_whose_true_answers_lead_to_it(year):
    asked = 0
    for seed in range(AWKWARD_LAYOUTS):
        records = laid_out(year, seed, plain=False)
        content = records.content()
        if isinstance(found := outcome(records, content, {"file": "f"}), list):
            found, asked = outcome(records, content, answered(records, content)), asked + 1
        assert found == pytest.approx(records.expected), described(records, seed)
    assert 0 < asked < AWKWARD_LAYOUTS
