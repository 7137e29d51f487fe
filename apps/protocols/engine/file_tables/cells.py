"""A sheet's cells, by column, without the rows that hold no data."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress

from apps.common.text import Text
from apps.protocols.engine.file_tables.layout import Layout

# Told the rows read so far, and the rows in all.
Progress = Callable[[int, int], None]

_ROWS_BETWEEN_REPORTS = 20_000

SHIFTED = Text(
    "The row has more cells than the header. A comma in a number or a name may have split one: put it in quotes.",
    "La ligne a plus de cellules que l’en-tête. Une virgule dans un nombre ou un nom a pu en scinder une : mettez-la "
    "entre guillemets.",
)


@dataclass
class Cells:
    """`numbers` are the rows' own, from 1. `columns` and the `distinct` cells of labels are keyed by their index."""

    numbers: Sequence[int] = ()
    columns: dict[int, list[str]] = field(default_factory=dict)
    distinct: dict[int, dict[str, str]] = field(default_factory=dict)
    shifted: list[int] = field(default_factory=list)

    def keep(self, wanted: list[bool]) -> None:
        self.numbers = list(compress(self.numbers, wanted))
        self.columns = {index: list(compress(cells, wanted)) for index, cells in self.columns.items()}
        self.distinct = {index: {cell: cell for cell in dict.fromkeys(self.columns[index])} for index in self.distinct}

    def drop(self, positions: Iterable[int]) -> None:
        if dropped := set(positions):
            self.keep([position not in dropped for position in range(len(self.numbers))])

    def row(self, position: int) -> dict[int, str]:
        return {index: cells[position] for index, cells in self.columns.items()}


def gather(layout: Layout, amounts: set[int], labels: set[int], progress: Progress | None = None) -> Cells:
    """Those columns, below the header. Blank rows and repeated headers are left out."""
    cells = Cells(columns={index: [] for index in amounts | labels}, distinct={index: {} for index in labels})
    number = reported = layout.first_row
    for block in layout.sheet.blocks(layout.first_row - 1, len(layout.titles)):
        cells.shifted += [number + at for at in block.too_wide if layout.sheet.delimited]
        for index, column in cells.columns.items():
            given = block.columns[index]
            # Dates and names repeat, and one copy of each is enough.
            column += map(cells.distinct[index].setdefault, given, given) if index in labels else given
        number += len(block.columns[0])
        if progress and number - reported >= _ROWS_BETWEEN_REPORTS:
            progress(reported := number, layout.sheet.height())
    cells.numbers = range(layout.first_row, number)
    _drop_empty_rows(cells, layout)
    return cells


def _drop_empty_rows(cells: Cells, layout: Layout) -> None:
    header = layout.head[layout.header_row - 1] if layout.header_row else [""] * len(layout.titles)
    titles = {index: header[index].strip() for index in layout.columns.values()}
    for index in titles.keys() & cells.distinct.keys():
        if not {"", titles[index]} & {*map(str.strip, cells.distinct[index])}:
            return
    empty = ([""] * len(titles), [*titles.values()])
    cells.keep([[*map(str.strip, row)] not in empty for row in zip(*(cells.columns[i] for i in titles), strict=True)])
