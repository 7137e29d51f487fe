"""`{% load results %}`: see docs/method-forms.md."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.common.numbers import format_number
from apps.common.text import Text, current_language
from apps.protocols.engine.results import Cell, Column, Grid, Item, SourceResult, Step
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.support.method_forms.item_runs import item_runs
from apps.support.method_forms.mathematics import mathml
from apps.support.method_forms.rounding import rounded_number
from apps.support.method_forms.year_chart import year_chart
from apps.support.ui.templatetags.ui import NOTHING, number

register = template.Library()
register.filter("gas", gas_name)
register.filter("item_runs", item_runs)
register.filter("year_chart", year_chart)

_DIGITS_OF_A_RESULT, _DIGITS_IN_A_STEP = 4, 6
_SECTION = r"\d+(?:\.\d+)*(?=[ ,]|$)"
_ORDER = re.compile(rf"(A\.M\. \d{{4}}, )?(?={_SECTION})")
# Federal citations are recorded in both languages at once.
_FEDERAL = {
    "Sch./ann.": Text("Sch.", "ann."),
    "SOR-DORS/2012-167, ": Text("SOR/2012-167, s.\xa0", "DORS/2012-167, art.\xa0"),
}
_CHEMICAL = re.compile(r"\b(?:CO2|CH4|N2O|SO2|CF4|C2F6|SF6)")


@dataclass(frozen=True)
class Amount:
    """A line of a source's result. `steps` are the numbers of the steps that gave it."""

    label: str
    tonnes: Decimal | None
    steps: list[int]
    note: str = ""


@register.filter
def formula(latex: str) -> SafeString:
    return mathml(latex, current_language()) if latex else SafeString("")


@register.filter
def unit(written: str) -> str:
    return _CHEMICAL.sub(lambda found: gas_name(found[0]), str(unit_text(written)))


@register.filter
def cell(value: Cell) -> str:
    if value is None:
        return NOTHING
    return format_number(value, current_language()) if isinstance(value, Decimal | int) else str(value)


@register.filter
def tonnes(value: Decimal | int | str | None) -> str:
    return number(value, 3)


@register.filter
def rounded(value: Cell | int | str, limit: Decimal | str | None = None) -> str:
    """A result to sensible digits, on its own side of `limit`. A frozen correction holds its numbers as strings."""
    if value is None or isinstance(value, Text):
        return cell(value)
    bound = None if limit is None else Decimal(limit)
    return rounded_number(Decimal(value), current_language(), _DIGITS_OF_A_RESULT, bound)


@register.simple_tag(takes_context=True)
def in_a_step(context: template.Context, value: Cell) -> str:
    return _cell(value, bool(context.get("sensible_digits")))


def _cell(value: Cell, sensible_digits: bool) -> str:
    if sensible_digits and isinstance(value, Decimal):
        return rounded_number(value, current_language(), _DIGITS_IN_A_STEP, keep_fraction=True)
    return cell(value)


@register.filter
def citation(cited: str | Text) -> str:
    """`6.2 (1)` as `s. 6.2 (1)`. A protocol's own numbering needs no word."""
    text = str(cited)
    for recorded, shown in _FEDERAL.items():
        text = text.replace(recorded, str(shown))
    if not (start := _ORDER.match(text)):
        return text
    several = re.search(rf", {_SECTION}", text[start.end() :])
    word = "art." if current_language() == "fr" else "ss." if several else "s."
    return f"{start[0]}{word}\N{NO-BREAK SPACE}{text[start.end() :]}"


@register.simple_tag(takes_context=True)
def aligned(context: template.Context, grid: Grid) -> dict[str, list]:
    """The grid's columns and the words of its cells, each with whether its column holds numbers."""
    sensible_digits = bool(context.get("sensible_digits"))
    numeric = [any(isinstance(row[index], Decimal) for row in grid.rows) for index in range(len(grid.columns))]
    return {
        "columns": list(zip(grid.columns, numeric, strict=True)),
        "rows": [
            [(_cell(value, sensible_digits), is_numeric) for value, is_numeric in zip(row, numeric, strict=False)]
            for row in grid.rows
        ],
    }


@register.filter
def single_items(items: list[Item]) -> list[Item]:
    return [item for item in items if item.row is None]


@register.filter
def items_by_row(items: list[Item]) -> Grid | None:
    rows: dict[tuple[Text, int], dict[Column, Cell]] = {}
    seen: Counter[tuple[Text, Column]] = Counter()
    for item in items:
        if item.row:
            column = Column(Text.join([item.label, item.citation]), unit=item.unit)
            seen[item.row, column] += 1
            rows.setdefault((item.row, seen[item.row, column]), {})[column] = item.value
    columns = list(dict.fromkeys(column for _, column in seen))
    cells = [[name, *map(row.get, columns)] for (name, _), row in rows.items()]
    return Grid(columns=[Column(Text("Period", "Période")), *columns], rows=cells) if rows else None


@register.filter
def amounts(source: SourceResult) -> list[Amount]:
    found = [
        Amount(gas_name(gas), source.gases[gas], _steps_giving(source.trace, source.gases[gas], gas))
        for gas in in_schedule_order(source.gases)
    ]
    for gas in source.not_calculated:
        partly = _("Part of this gas is not calculated.") if gas in source.gases else ""
        found.append(Amount(gas_name(gas), None, [], partly))
    apart = [
        (_("CO₂ from biomass"), source.biomass_co2, _("Reported apart from fossil CO₂.")),
        (_("CO₂ for information"), source.memo_co2, _("Reported, and counted in no total.")),
    ]
    return found + [
        Amount(label, amount, _steps_giving(source.trace, amount, "CO2"), note)
        for label, amount, note in apart
        if amount
    ]


def _steps_giving(trace: list[Step], amount: Decimal, gas: str) -> list[int]:
    """The step whose result is the amount or, where it is a sum, those that give some of the gas."""
    steps = dict(enumerate(trace, 1))
    exact = [position for position, step in steps.items() if step.result.value == amount]
    of_gas = [
        position
        for position, step in steps.items()
        if step.result.unit.startswith("t") and gas in re.sub(r"[_{}]", "", step.result.symbol)
    ]
    return [position for position in exact if position in of_gas][-1:] or exact[-1:] or of_gas
