"""The sheets of what a calculation starts from: inputs and factors."""

from collections.abc import Callable
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.declaration import Source
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.followed_inputs import Entered, EnteredTable, Entries
from apps.protocols.engine.grids import MOST_ROWS_SHOWN
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.results import Result, SourceResult, Term
from apps.protocols.engine.units import unit_text
from apps.protocols.following import Followed
from apps.protocols.values import CALENDAR_YEAR, Value
from apps.support.method_forms.cells import as_text
from apps.transfer.exchange.results_workbook import words
from apps.transfer.exchange.results_workbook.links import Links
from apps.transfer.exchange.results_workbook.sheets import Cell, Sheet
from apps.transfer.exchange.results_workbook.steps import plain_symbol
from apps.transfer.exchange.workbook.cells import is_rows
from apps.transfer.exchange.workbook.parts import inputs_of

_MOST_SOURCES_NAMED = 5


class InputWriter:
    """`new_sheet` gives a sheet for the rows of a long table. `cells` are all those that hold an input."""

    def __init__(self, links: Links, new_sheet: Callable[[], Sheet]) -> None:
        self.links, self._new_sheet, self.cells = links, new_sheet, list[Cell]()
        self.sheet = Sheet(words.INPUTS, [28, 30, 9, 56, 32, 14], wrapped=[0, 1, 3, 4])
        self.sheet.add([words.SOURCE, words.TABLE, words.ROW, words.ITEM, words.VALUE, words.UNIT], "heading")

    def write(self, name: str | Text, entries: Entries, notes: str) -> None:
        for entered in entries.values:
            self._add(name, None, None, entered)
        for table in entries.tables:
            if table.origin:
                self.sheet.add([name, table.title, None, words.ORIGIN, table.origin])
            if len(table.rows) > MOST_ROWS_SHOWN:
                self._apart(name, table)
                continue
            for number, row in table.rows:
                for entered in row:
                    self._add(name, table.title, number, entered)
        if notes:
            self.sheet.add([name, None, None, Text("Notes", "Notes"), notes])

    def _add(self, name: str | Text, table: Text | None, row: int | None, entered: Entered) -> None:
        self._place(
            entered, self.sheet.add([name, table, row, entered.label, entered.value, unit_text(entered.unit)])[4]
        )

    def _apart(self, name: str | Text, table: EnteredTable) -> None:
        sheet = self._new_sheet()
        where = words.SEE_SHEET.format(count=Decimal(len(table.rows)), sheet=sheet.title)
        self.sheet.add([name, table.title, None, where])
        columns = list(dict.fromkeys(_column(entered) for _, row in table.rows for entered in row))
        headings = [Text.join([label, " (", unit_text(unit), ")"], "") if unit else label for _, label, unit in columns]
        sheet.add([words.ROW, *headings], "heading")
        for number, row in table.rows:
            given = {_column(entered): entered for entered in row}
            cells = sheet.add([number, *(given[column].value if column in given else None for column in columns)])
            for column, cell in zip(columns, cells[1:], strict=True):
                if column in given:
                    self._place(given[column], cell)

    def _place(self, entered: Entered, cell: Cell) -> None:
        cell.is_year = entered.unit == CALENDAR_YEAR
        self.links.place(entered, cell)
        self.cells.append(cell)


def _column(entered: Entered) -> tuple[object, Text, str]:
    return entered.path[-1:], entered.label, entered.unit


def as_recorded(result: SourceResult | Result, source: Source | None, edition: Edition) -> Entries:
    """The inputs that a frozen result holds. It only summarizes a long table: one that was typed is given as typed."""
    entries = Entries(0, [Entered(item.label, item.value, item.unit) for item in result.entered])
    for grid in result.tables:
        rows = [
            [Entered(column.label, cell, column.unit) for column, cell in zip(grid.columns, row, strict=True)]
            for row in grid.rows
        ]
        rows = rows or (_as_typed(source, grid.title, edition) if source else [])
        given = [[entered for entered in row if entered.value is not None] for row in rows]
        entries.tables.append(EnteredTable(grid.title, grid.summary, list(enumerate(given, 1))))
    return entries


def _as_typed(source: Source, title: Text | None, edition: Edition) -> list[list[Entered]]:
    for name, table in inputs_of(edition, source.method).fields().items():
        if isinstance(table, Table) and table.label == title and is_rows(rows := source.inputs.get(name)):
            fields = table.row.fields().items()
            return [
                [Entered(field.label, Text.of(as_text(row[key]))) for key, field in fields if row.get(key) is not None]
                for row in rows
            ]
    return []


class FactorWriter:
    """A figure of the edition has one cell, however many sources use it."""

    def __init__(self) -> None:
        self.sheet = Sheet(words.FACTORS, [34, 12, 46, 16, 14, 64], wrapped=[0, 2, 5])
        self.sheet.add([words.SOURCE, words.SYMBOL, words.ITEM, words.VALUE, words.UNIT, words.ORIGIN], "heading")
        self._rows: dict[object, tuple[list[Cell], dict[str | Text, None]]] = {}

    def cell(self, factor: Term | Value, source: str | Text | None = None) -> Cell:
        value = factor.value if isinstance(factor, Term) else factor
        entered = id(value.derivation) if isinstance(value, Followed) else None
        key = entered, factor.label, factor.origin, Decimal(value), factor.unit
        if key not in self._rows:
            shown = value if entered else Decimal(value)
            described = plain_symbol(factor.symbol), factor.label, shown, unit_text(factor.unit), factor.origin
            self._rows[key] = self.sheet.add([words.WHOLE, *described]), {}
        cells, sources = self._rows[key]
        if source is not None:
            sources[source] = None
            more = ["…"] if len(sources) > _MOST_SOURCES_NAMED else []
            cells[0].value = Text.join([*list(sources)[:_MOST_SOURCES_NAMED], *more])
        return cells[3]

    @property
    def cells(self) -> list[Cell]:
        return [cells[3] for cells, _ in self._rows.values()]
