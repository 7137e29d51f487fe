"""What a workbook holds, whatever its file format. Only the rows that hold something are kept."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import repeat
from typing import NoReturn

from apps.common.tabular.cells import PLAIN, Formatted, NumberFormat, Stored
from apps.common.tabular.limits import (
    MOST_COLUMNS,
    MOST_SHEETS,
    OUT_OF_PROPORTION,
    TOO_MANY_SHEETS,
    cells_allowed,
    check_extent,
    check_spread,
    too_many_cells,
)
from apps.common.tabular.sheets import Area, Block, Row, Sheet, blocks_of
from apps.common.text import Text, TextError

# A number stays a float until it is asked for, in a quarter of the memory that its text takes.
Value = str | float | tuple[float, NumberFormat]

_WIDE_GAP, _TAGS_FOR_A_CELL = 100, 3
_MOST_COMMENTS, _LONGEST_COMMENT = 1000, 200
# What else a file may hold is counted in cells, by the memory that it takes.
_CELLS_FOR_A_ROW, _CELLS_FOR_A_RANGE, _CHARACTERS_IN_A_CELL = 3, 10, 24

DAMAGED = Text(
    "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it again as XLSX or CSV.",
    "Le fichier est endommagé ou n’est pas un classeur. Ouvrez-le dans un tableur et enregistrez-le de nouveau en "
    "XLSX ou en CSV.",
)
PROTECTED = Text(
    "The workbook is protected by a password. Save a copy without one.",
    "Le classeur est protégé par un mot de passe. Enregistrez-en une copie qui ne l’est pas.",
)


class Book:
    """Its sheets draw on one allowance, which follows the file's size."""

    def __init__(self, size: int, most_cells: int) -> None:
        self.size, self.most_cells = size, most_cells
        self.cells_left = min(cells_allowed(size), most_cells)
        self.tags_left = self.cells_left * _TAGS_FOR_A_CELL
        self.sheets: list[BookSheet] = []

    def add_sheet(self, name: str, hidden: bool) -> "BookSheet":
        if len(self.sheets) >= MOST_SHEETS:
            raise TextError(TOO_MANY_SHEETS)
        self.sheets.append(BookSheet(self, name[:200], hidden))
        return self.sheets[-1]

    def spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            self.refuse()

    def spend_on_markup(self, tags: int) -> None:
        self.tags_left -= tags
        if self.tags_left < 0:
            self.refuse()

    def refuse(self) -> NoReturn:
        is_small = cells_allowed(self.size) < self.most_cells
        raise TextError(OUT_OF_PROPORTION if is_small else too_many_cells(self.most_cells))

    def spend_on_text(self, text: str) -> None:
        self.spend(2 + len(text) // _CHARACTERS_IN_A_CELL)


class BookSheet(Sheet):
    """Filled by `put`, `merge`, `strike`, `comment`, `hide_rows` and `hide_columns`, then `finished`."""

    def __init__(self, book: Book, name: str, hidden: bool) -> None:
        self.book, self.name, self.hidden = book, name, hidden
        self._values: dict[int, list[Value]] = {}
        self._columns: set[int] = set()
        self._formats: dict[int, dict[NumberFormat, int]] = {}
        self._merged: list[Area] = []
        self._hidden_rows: list[range] = []
        self._hidden_columns: list[range] = []
        self._struck: set[tuple[int, int]] = set()
        self._comments: dict[tuple[int, int], str] = {}

    def put(self, row: int, column: int, value: Value) -> None:
        if value == "":
            return
        if (values := self._values.get(row)) is None or not 0 <= column < MOST_COLUMNS:
            if row < 0 or column < 0:
                raise TextError(DAMAGED)
            check_extent(row + 1, column + 1)
            self.book.spend(_CELLS_FOR_A_ROW)
            values = self._values[row] = []
        cost = 1
        if isinstance(value, str):
            # A shared text is held once, but is read again in each cell.
            cost += len(value) // _CHARACTERS_IN_A_CELL
        elif isinstance(value, tuple):
            self._formats.setdefault(column, {}).setdefault(value[1], row)
            cost += 1
        if column == len(values):
            values.append(value)
        else:
            cost += max(column - len(values), 0)
            values += [""] * (column + 1 - len(values))
            values[column] = value
        self._columns.add(column)
        self.book.spend(cost)

    def merge(self, rows: range, columns: range) -> None:
        self.book.spend(_CELLS_FOR_A_RANGE)
        self._merged.append(Area(rows, columns))

    def strike(self, row: int, column: int) -> None:
        self.book.spend(_CELLS_FOR_A_ROW)
        self._struck.add((row, column))

    def comment(self, row: int, column: int, words: str) -> None:
        self.book.spend(_CELLS_FOR_A_RANGE)
        if len(self._comments) < _MOST_COMMENTS:
            self._comments[row, column] = " ".join(words[:_LONGEST_COMMENT].split())

    def hide_rows(self, rows: range) -> None:
        self._hide(self._hidden_rows, rows)

    def hide_columns(self, columns: range) -> None:
        self._hide(self._hidden_columns, columns)

    def _hide(self, ranges: list[range], more: range) -> None:
        if ranges and ranges[-1].stop == more.start:
            ranges[-1] = range(ranges[-1].start, more.stop)
        else:
            self.book.spend(_CELLS_FOR_A_RANGE)
            ranges.append(more)

    def finished(self) -> Sheet:
        self._indexes, columns = sorted(self._values), sorted(self._columns)
        for column in columns:
            if self.width and column - self.width >= _WIDE_GAP:
                break
            self.width = column + 1
        check_spread(self.width * len(self._indexes), self.book.size)
        self.formats, self.struck, self.comments = self._formats, frozenset(self._struck), self._comments
        self.hidden_rows = _among(self._indexes, self._hidden_rows)
        self.hidden_columns = _among(columns, self._hidden_columns)
        height, reach = self.height(), max(columns, default=-1) + 1
        clipped = (Area(_below(area.rows, height), _below(area.columns, reach)) for area in self._merged)
        self.merged = [area for area in clipped if len(area.rows) * len(area.columns) > 1]
        return self

    def height(self) -> int:
        return self._indexes[-1] + 1 if self._indexes else 0

    def rows(self) -> Iterator[Row]:
        expected = 0
        for index, row in self._rows_from(0):
            yield from map(list, repeat((), index - expected))
            yield row
            expected = index + 1

    def filled_rows(self) -> Iterator[tuple[int, Row]]:
        return ((index, row) for index, row in self._rows_from(0) if "".join(row).strip())

    def blocks(self, skipped: int, width: int) -> Iterator[Block]:
        spread = 0
        for block in blocks_of(self._rows_from(skipped), width):
            check_spread(spread := spread + sum(map(len, block.columns)), self.book.size)
            yield block

    def _rows_from(self, first: int) -> Iterator[tuple[int, Row]]:
        for index in self._indexes[bisect_left(self._indexes, first) :]:
            values = self._values[index]
            row = [value if isinstance(value, str) else _as_cell(value) for value in values]
            yield index, row + [""] * (self.width - len(row))


def with_format(number: float, number_format: NumberFormat) -> Value:
    return number if number_format == PLAIN else (number, number_format)


def _as_cell(value: float | tuple[float, NumberFormat]) -> str:
    """The fifteen digits that the spreadsheet shows, without binary residue."""
    if not isinstance(value, tuple):
        return Stored(f"{value:.15g}")
    cell = Formatted(f"{value[0]:.15g}")
    cell.number_format = value[1]
    return cell


def _below(indexes: range, end: int) -> range:
    return range(max(indexes.start, 0), min(indexes.stop, end))


def _among(indexes: list[int], ranges: list[range]) -> frozenset[int]:
    """Those of the sorted `indexes` that lie in one of the ranges, which may be long and may overlap."""
    found, done = list[int](), 0
    for each in sorted(ranges, key=lambda each: each.start):
        end = bisect_left(indexes, each.stop)
        found += indexes[max(bisect_left(indexes, each.start), done) : end]
        done = max(done, end)
    return frozenset(found)
