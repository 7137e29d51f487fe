"""Daily and monthly values that must be reported, from a table too long to be printed as entered."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from apps.protocols.engine import ZERO, Calculation, Rows, Text
from apps.protocols.engine.grids import MOST_ROWS_SHOWN
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Cell, Column, Grid
from apps.protocols.methods.shared.sampling import day_of
from apps.protocols.methods.shared.streams import streams


def calendar(title: Text, values: Mapping[date, Decimal | None]) -> Grid:
    """A year on one page: a row for each day of the month."""
    found = {(day.day, day.month): value for day, value in values.items()}
    rows: list[list[Cell]] = [
        [Decimal(day), *(found.get((day, month)) for month in range(1, 13))]
        for day in sorted({day for day, _ in found})
    ]
    return Grid(title=title, columns=[Column(Text("Day", "Jour")), *map(Column, MONTHS)], rows=rows)


def report_by_day(calc: Calculation, rows: Rows[Any], items: Mapping[str, str]) -> None:
    """`items` gives each column the paragraph that asks for it."""
    for name, citation in items.items() if len(rows) > MOST_ROWS_SHOWN else ():
        values = {day_of(row): row.scope.values.get(name) for row in rows}
        calc.result.tables.append(calendar(_title(rows, name, citation), values))


def report_by_month(calc: Calculation, rows: Rows[Any], named_by: str, items: Mapping[str, str]) -> None:
    """A row for each name in the column `named_by`."""
    for name, citation in items.items() if len(rows) > MOST_ROWS_SHOWN else ():
        cells: list[list[Cell]] = []
        for stream in streams(rows.active(), named_by):
            found = {row.month: row.scope.values.get(name) for row in stream}
            cells.append([Text.of(stream[0].scope[named_by]), *map(found.get, range(1, 13))])
        columns = [Column(rows.table.row.fields()[named_by].label), *map(Column, MONTHS)]
        calc.result.tables.append(Grid(title=_title(rows, name, citation), columns=columns, rows=cells))


def _title(rows: Rows[Any], name: str, citation: str) -> Text:
    like = rows.table.row.fields()[name].present(ZERO, rows.scope)
    label = Text.join([like.label, f"({like.unit})"], " ") if like.unit else like.label
    return Text.join([rows.table.label, label, citation])
