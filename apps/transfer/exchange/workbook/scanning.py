"""A sheet's cells, gathered under the paths that its keys give."""

from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from apps.common.tabular.cells import column_letters
from apps.common.tabular.sheets import Row, Sheet
from apps.common.text import Text
from apps.transfer.exchange.problems import Problem, Spot
from apps.transfer.exchange.received import Path
from apps.transfer.exchange.workbook.cells import Entry
from apps.transfer.exchange.workbook.keys import (
    UNIT_COLUMN,
    VALUE_COLUMN,
    DeclarationSheet,
    Key,
    Mark,
    SourceSheet,
    TableKey,
    ValueKey,
    read_key,
)

_ROWS_SEARCHED, _LONGEST_PATH = 50, 8

STRAY = Text(
    "This cell is outside the cells to fill in, so it would be lost. Move it or clear it.",
    "Cette cellule est hors des cases à remplir et serait donc perdue. Déplacez-la ou videz-la.",
)
REPEATED = Text(
    "This row or column was copied: the same value is asked for twice. Delete one of the two.",
    "Cette ligne ou cette colonne a été copiée : la même valeur est demandée deux fois. Supprimez l’une des deux.",
)
DAMAGED = Text(
    "A hidden cell that names the values was changed or deleted. Download the workbook again.",
    "Une cellule masquée qui nomme les valeurs a été modifiée ou supprimée. Téléchargez de nouveau le classeur.",
)
FILE_RENAMED = Text(
    "A table’s file cannot be changed here. Put its name back, “{name}”, and import the new file on the source’s page.",
    "Le fichier d’un tableau ne se change pas ici. Remettez son nom, « {name} », et importez le nouveau fichier à la "
    "page de la source.",
)


@dataclass(frozen=True)
class Found:
    """A cell to fill in, with what stands where its unit was printed."""

    text: str
    spot: Spot
    key: ValueKey
    unit: str


@dataclass
class _OpenTable:
    columns: dict[int, ValueKey]
    rows: list[dict[str, Found]]
    units: Row | None = None


@dataclass
class Scan:
    """`cells` is shaped like the inputs, with a `Found` for each value."""

    name: str
    key: DeclarationSheet | SourceSheet
    cells: Entry = field(default_factory=dict)
    tables: dict[Path, Spot] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


def scan(sheet: Sheet) -> Scan | None:
    """None for a sheet of the filer's own."""
    rows = ((index + 1, row) for index, row in sheet.filled_rows())
    for number, row in islice(rows, _ROWS_SEARCHED):
        for margin, cell in enumerate(row):
            if isinstance(key := read_key(cell), DeclarationSheet | SourceSheet):
                scanner = _Scanner(Scan(sheet.name, key), margin, row)
                if scanner.value_column is None:
                    scanner.refuse(DAMAGED, number, margin)
                    return scanner.found
                for number, row in rows:
                    scanner.take(number, row)
                return scanner.found
    return None


class _Scanner:
    def __init__(self, found: Scan, margin: int, first_row: Row) -> None:
        self.found, self.margin = found, margin
        self.value_column = first_row.index(VALUE_COLUMN) if VALUE_COLUMN in first_row else None
        self.unit_column = first_row.index(UNIT_COLUMN) if UNIT_COLUMN in first_row else None
        self.table: _OpenTable | None = None

    def take(self, number: int, row: Row) -> None:
        written = _at(row, self.margin)
        key: Key | None = read_key(written)
        if isinstance(key, ValueKey):
            self.table = None
            self.take_value(key, number, row)
        elif isinstance(key, TableKey):
            self.open_table(key, number, row)
        elif isinstance(key, Mark):
            self.take_mark(key, number, row)
        elif written.strip():
            self.refuse(DAMAGED, number, self.margin)
        else:
            self.take_row(number, row)

    def take_mark(self, mark: Mark, number: int, row: Row) -> None:
        if mark.row == "heading":
            # Rows pasted past the end of a table land on the blank row and the heading that follow it.
            if sum(bool(cell.strip()) for cell in row) > 2:
                self.refuse(STRAY, number, max(at for at, cell in enumerate(row) if cell.strip()))
            self.table = None
        elif self.table is None:
            self.refuse(DAMAGED, number, self.margin)
        elif mark.row == "units":
            self.table.units = row

    def take_value(self, key: ValueKey, number: int, row: Row) -> None:
        column = self.value_column or 0
        text, unit = _at(row, column), key.shown if self.unit_column is None else _at(row, self.unit_column)
        if key.file and text.strip() not in ("", str(key.file.get("file")).strip()):
            self.refuse(FILE_RENAMED.format(name=str(key.file.get("file"))), number, column)
        self.place(key.path, Found(text, self.spot(number, column), key, unit), number, column)

    def open_table(self, key: TableKey, number: int, row: Row) -> None:
        self.table = _OpenTable({}, [])
        for at, cell in enumerate(row):
            if isinstance(column := read_key(cell), ValueKey) and len(column.path) == 1:
                if any(column.path == other.path for other in self.table.columns.values()):
                    self.refuse(REPEATED, number + 1, at)
                self.table.columns[at] = column
        self.found.tables[tuple(key.path)] = self.spot(number + 1, self.margin + 1)
        self.place(key.path, self.table.rows, number + 1, self.margin + 1)

    def take_row(self, number: int, row: Row) -> None:
        table, filled = self.table, [at for at, cell in enumerate(row) if cell.strip()]
        for at in [at for at in filled if table is None or at not in table.columns][:1]:
            self.refuse(STRAY, number, at)
        if table and filled:
            table.rows.append(
                {
                    key.path[0]: Found(
                        _at(row, at), self.spot(number, at), key, _at(table.units, at) if table.units else key.shown
                    )
                    for at, key in table.columns.items()
                }
            )

    def place(self, path: list[str], value: Any, number: int, column: int) -> None:
        holder: Any = self.found.cells if 1 < len(path) <= _LONGEST_PATH else None
        for name in path[:-1]:
            holder = holder.setdefault(name, {}) if isinstance(holder, dict) else None
        if not isinstance(holder, dict):
            self.refuse(DAMAGED, number, self.margin)
        elif holder.setdefault(path[-1], value) is not value:
            self.refuse(REPEATED, number, column)

    def spot(self, number: int, column: int) -> Spot:
        return Spot(self.found.name, number, column_letters(column))

    def refuse(self, message: Text, number: int, column: int) -> None:
        self.found.problems.append(Problem(message, self.spot(number, column)))


def _at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""
