"""Tables to show: the rows of a sum in a trace, and the inputs as they were understood."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from apps.common.text import Text
from apps.protocols.engine.fields import Flag, Number
from apps.protocols.engine.inputs import Inputs, Rows
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Cell, Column, Grid, Item, as_shown
from apps.protocols.engine.row_values import BoundRows
from apps.protocols.values import ZERO, Value, bare

MOST_ROWS_SHOWN = 62
BY_MONTH = Text(
    "{count} rows, added up by month. The declaration’s data holds each one.",
    "{count} lignes, additionnées par mois. Les données de la déclaration contiennent chacune d’elles.",
)
FIRST_ROWS = Text(
    "The first {shown} of {count} rows. The declaration’s data holds each one.",
    "Les {shown} premières de {count} lignes. Les données de la déclaration contiennent chacune d’elles.",
)
LONG_TABLE = Text(
    "{count} rows, which the declaration’s data holds in full.",
    "{count} lignes, que les données de la déclaration contiennent en entier.",
)


def rows_grid(rows: BoundRows, results: Mapping[Column, Sequence[Decimal]], *, additive: bool) -> Grid:
    """What each row brought to a formula, then what it gave. Many dated rows of a sum are shown by month."""
    if additive and rows.size > MOST_ROWS_SHOWN and (days := rows.days()):
        by_month: dict[int, list[int]] = defaultdict(list)
        for index, day in enumerate(days):
            by_month[day.month].append(index)
        cells: list[list[Cell]] = [
            [MONTHS[month - 1], Decimal(len(kept)), *(sum(map(of.__getitem__, kept), ZERO) for of in results.values())]
            for month, kept in sorted(by_month.items())
        ]
        return Grid(
            columns=[Column(Text("Month", "Mois")), Column(Text("Rows", "Lignes")), *results],
            rows=cells,
            summary=BY_MONTH.format(count=Decimal(rows.size)),
        )
    shown = range(min(rows.size, MOST_ROWS_SHOWN))
    # A sum of a bare symbol would show its column twice.
    given = [id(numbers) for numbers in rows.table.columns.values()]
    results = {column: numbers for column, numbers in results.items() if id(numbers) not in given}
    by_row = [dict(map(_under_its_heading, rows.values_of(index).values())) for index in shown]
    columns = list(dict.fromkeys(column for row in by_row for column in row))
    return Grid(
        columns=[Column(Text("Row", "Ligne")), *columns, *results],
        rows=[
            [rows.name(index), *map(row.get, columns), *(bare(numbers[index]) for numbers in results.values())]
            for index, row in enumerate(by_row)
        ],
        summary=FIRST_ROWS.format(shown=len(shown), count=Decimal(rows.size)) if rows.size > len(shown) else None,
    )


def _under_its_heading(value: Value) -> tuple[Column, Cell]:
    cell, unit = as_shown(value, value.unit)
    return Column(value.label, value.symbol, unit), cell


def monthly_grid(months: dict[int, tuple[int, Decimal]], result: Column) -> Grid:
    """From each month's count of rows and their sum."""
    return Grid(
        columns=[Column(Text("Month", "Mois")), Column(Text("Rows", "Lignes")), result],
        rows=[[MONTHS[month - 1], Decimal(count), total] for month, (count, total) in sorted(months.items())],
        summary=BY_MONTH.format(count=Decimal(sum(count for count, _ in months.values()))),
    )


def as_entered(inputs: Inputs) -> tuple[list[Item], list[Grid]]:
    items: list[Item] = []
    grids: list[Grid] = []
    for name, field in inputs.fields().items():
        stored = inputs.scope.values.get(name)
        if isinstance(stored, Rows):
            grids += [_table(stored)] if len(stored) else []
        elif isinstance(stored, Inputs):
            inner_items, inner_grids = as_entered(stored)
            items, grids = items + inner_items, grids + inner_grids
        elif stored is not None and not (field.section and stored == field.default):
            items.append(Item(field.label, *_cell(inputs, name)))
    return items, grids


def _table(rows: Rows[Any]) -> Grid:
    if len(rows) > MOST_ROWS_SHOWN:
        notes = [LONG_TABLE.format(count=Decimal(len(rows))), *([rows.origin] if rows.origin else [])]
        return Grid(title=rows.table.label, columns=[], rows=[], summary=Text.join(notes, " "))
    return grid_of_rows(rows)


def grid_of_rows(rows: Rows[Any]) -> Grid:
    columns, cells = [], []
    for name, field in rows.table.row.fields().items():
        stored = rows.column(name)
        if all(value is None or (isinstance(field, Flag) and not value) for value in stored):
            continue
        found = [_cell(row, name) for row in rows]
        units = {unit for value, unit in found if value is not None}
        columns.append(Column(field.label, unit=units.pop() if len(units) == 1 else ""))
        # Units remain only where the rows disagree; each then stands with its value.
        cells.append([Text.join(cell, " ") if units and cell[0] is not None else cell[0] for cell in found])
    return Grid(
        title=rows.table.label, columns=columns, rows=[*map(list, zip(*cells, strict=True))], summary=rows.origin
    )


def _cell(inputs: Inputs, name: str) -> tuple[Cell, str]:
    if inputs.scope.values.get(name) is None:
        return None, ""
    if isinstance(inputs.fields()[name], Number):
        value = getattr(inputs, name)
        return as_shown(value, value.unit)
    return inputs.in_words(name), ""
