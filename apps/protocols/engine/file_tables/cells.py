"""A sheet's cells, by column, without the rows that hold no data."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import compress, islice
from operator import itemgetter

from apps.common.text import Text
from apps.protocols.engine.file_tables.layout import Layout
from apps.tabular.sheets import Row

# Told the rows read so far, and the rows in all.
Progress = Callable[[int, int], None]

# Small enough that a chunk's rows are freed before the garbage collector takes an interest in them.
_CHUNK = 500
_CHUNKS_BETWEEN_REPORTS = 40

SHIFTED = Text(
    "The row has more cells than the header. A comma in a number or a name may have split one: put it in quotes.",
    "La ligne a plus de cellules que l’en-tête. Une virgule dans un nombre ou un nom a pu en scinder une : mettez-la "
    "entre guillemets.",
)


@dataclass
class Cells:
    """`numbers` are the rows' own, from 1. `columns` are keyed by their index in the sheet."""

    numbers: list[int] = field(default_factory=list)
    columns: dict[int, list[str]] = field(default_factory=dict)
    shifted: list[int] = field(default_factory=list)

    def keep(self, wanted: list[bool]) -> None:
        self.numbers = list(compress(self.numbers, wanted))
        self.columns = {index: list(compress(cells, wanted)) for index, cells in self.columns.items()}

    def drop(self, positions: Iterable[int]) -> None:
        if dropped := set(positions):
            self.keep([position not in dropped for position in range(len(self.numbers))])

    def row(self, position: int) -> dict[int, str]:
        return {index: cells[position] for index, cells in self.columns.items()}


def gather(layout: Layout, indexes: Iterable[int], progress: Progress | None = None) -> Cells:
    """The columns at `indexes`, below the header. Blank rows and repeated headers are left out."""
    cells = Cells(columns={index: [] for index in indexes})
    rows = islice(layout.sheet.rows(), layout.first_row - 1, None)
    width, number = len(layout.titles), layout.first_row
    header = layout.head[layout.header_row - 1] if layout.header_row else None
    while chunk := list(islice(rows, _CHUNK)):
        numbers: Iterable[int] = range(number, number + len(chunk))
        number += len(chunk)
        if {*map(len, chunk)} != {width} or header in chunk:
            kept = {n: row for n, row in zip(numbers, chunk, strict=True) if row != header}
            cells.shifted += [n for n, row in kept.items() if layout.sheet.delimited and "".join(row[width:]).strip()]
            numbers, chunk = kept, [_padded(row, width) for row in kept.values()]
        cells.numbers += numbers
        for index, column in cells.columns.items():
            column += map(itemgetter(index), chunk)
        if progress and (number - layout.first_row) % (_CHUNK * _CHUNKS_BETWEEN_REPORTS) == 0:
            progress(number, layout.sheet.height())
    matched = [cells.columns[index] for index in layout.columns.values()]
    if all(any(not cell.strip() for cell in set(column)) for column in matched):
        cells.keep([bool(re.search(r"\S", "".join(row))) for row in zip(*matched, strict=True)])
    return cells


def _padded(row: Row, width: int) -> Row:
    return row + [""] * (width - len(row))
