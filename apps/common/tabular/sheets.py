"""A sheet of a workbook, or the one sheet of a text file. Rows and columns count from 0."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from apps.common.tabular.cells import NumberFormat

Row = list[str]

_ROWS_IN_A_BLOCK, _CELLS_IN_A_BLOCK = 2000, 100_000
_LONGEST_GAP_KEPT = 100


class Area(NamedTuple):
    rows: range
    columns: range


class Block(NamedTuple):
    """Consecutive rows from `start`, by column. `too_wide` are the positions of those that had more cells."""

    columns: list[list[str]]
    too_wide: list[int]
    start: int = 0

    @classmethod
    def of(cls, rows: list[Row], width: int, start: int = 0) -> "Block":
        too_wide = []
        if {*map(len, rows)} != {width}:
            too_wide = [at for at, row in enumerate(rows) if "".join(row[width:]).strip()]
            rows = [row[:width] + [""] * (width - len(row)) for row in rows]
        return cls([*map(list, zip(*rows, strict=True))], too_wide, start)


class Sheet:
    name = ""
    hidden = False
    # In a text file, a stray separator pushes cells beyond the header.
    delimited = False
    # The columns before the first wide gap. A row that reaches further holds a stray cell. 0 for text.
    width = 0
    # Only the top left cell of each holds text.
    merged: Sequence[Area] = ()
    # Of those that hold something.
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    filtered = False
    # By row and column.
    struck: frozenset[tuple[int, int]] = frozenset()
    comments: Mapping[tuple[int, int], str] = {}
    # By column, the formats that say something, each with the first row that has it.
    formats: Mapping[int, Mapping[NumberFormat, int]] = {}

    def __init__(self, name: str = "") -> None:
        self.name = name

    def rows(self) -> Iterator[Row]:
        """From row 1 and column A, blank ones included. Raises `TextError`."""
        raise NotImplementedError

    def filled_rows(self) -> Iterator[tuple[int, Row]]:
        """Those that hold something, with their indexes."""
        return ((index, row) for index, row in enumerate(self.rows()) if "".join(row).strip())

    def height(self) -> int:
        """The count of rows, or a little more."""
        raise NotImplementedError

    def blocks(self, skipped: int, width: int) -> Iterator[Block]:
        """The rows after the first `skipped`, cut or padded to `width`. Long runs of blank rows may be left out."""
        return blocks_of(islice(enumerate(self.rows()), skipped, None), width)


def blocks_of(rows: Iterable[tuple[int, Row]], width: int) -> Iterator[Block]:
    """From rows with their indexes. A short gap between two is filled with blank rows."""
    most, start, cells = min(_ROWS_IN_A_BLOCK, _CELLS_IN_A_BLOCK // max(width, 1)), 0, 0
    some: list[Row] = []
    for index, row in rows:
        gap = index - start - len(some)
        if some and 0 < gap <= _LONGEST_GAP_KEPT:
            some += [[]] * gap
        if some and (gap > _LONGEST_GAP_KEPT or len(some) >= most or cells > _CELLS_IN_A_BLOCK):
            yield Block.of(some, width, start)
            some = []
        if not some:
            start, cells = index, 0
        some.append(row)
        cells += len(row)
    if some:
        yield Block.of(some, width, start)
