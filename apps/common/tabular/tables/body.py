"""The cells below a table's header, by column, and the rows left out of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, pairwise
from typing import Any

from apps.common.tabular.tables.layout import Layout
from apps.common.text import Text

# Told the rows read so far, and the rows in all.
Progress = Callable[[int, int], None]

_ROWS_BETWEEN_REPORTS = 20_000
_MOST_LABELS = 20_000


class Body:
    """`numbers` are the rows' own, from 1. `columns` are keyed by their index, and `labels` those of words or dates.

    `derived` holds other lists that have a value for each row. `shifted` rows have more cells than the header.
    """

    def __init__(self, labels: set[int], figures: set[int]) -> None:
        self.labels = labels
        self.numbers: Sequence[int] = ()
        self.columns: dict[int, list[str]] = {index: [] for index in sorted(labels | figures)}
        self.derived: dict[str, list[Any]] = {}
        self.left_out: dict[Text, list[int]] = {}
        self.shifted: list[int] = []
        # The inputs of numbers among whose values there is text.
        self.with_text: set[str] = set()
        # Those of the readings' starts, with any that were since left out.
        self.years: set[int] = set()
        self._distinct: dict[int, dict[str, str]] = {index: {} for index in labels}

    def __len__(self) -> int:
        return len(self.numbers)

    def distinct(self, index: int) -> dict[str, str]:
        """In the order of the file."""
        if index not in self._distinct:
            self._distinct[index] = {cell: cell for cell in dict.fromkeys(self.columns[index])}
        return self._distinct[index]

    def where(self, index: int, cells: Iterable[str]) -> Iterator[int]:
        """The positions of the rows that hold one of those cells."""
        return self.where_in(self.columns[index], cells)

    def where_in(self, column: Sequence[Any], values: Iterable[Any]) -> Iterator[int]:
        wanted = set(values)
        return compress(range(len(self)), map(wanted.__contains__, column) if wanted else ())

    def row(self, position: int) -> dict[int, str]:
        """Its cells that hold something."""
        return {index: cell for index, cells in self.columns.items() if (cell := cells[position].strip())}

    def replace(self, index: int, cells: list[str]) -> None:
        self.columns[index] = cells
        self._distinct.pop(index, None)

    def leave_out(self, positions: Iterable[int], reason: Text | None) -> None:
        """Only blank rows go without a reason."""
        if not (dropped := sorted(set(positions))):
            return
        if reason:
            self.left_out.setdefault(reason, []).extend(self.numbers[at] for at in dropped)
        kept = [True] * len(self)
        for at in dropped:
            kept[at] = False
        self.numbers = list(compress(self.numbers, kept))
        self.columns = {index: list(compress(cells, kept)) for index, cells in self.columns.items()}
        self.derived = {name: list(compress(values, kept)) for name, values in self.derived.items()}
        self._distinct = {}

    def fill_down(self, index: int) -> None:
        self.replace(index, filled_down(self.columns[index]))

    def is_grouped(self, index: int) -> bool:
        """Whether a label is written once, for the rows below it too."""
        cells = self.columns[index]
        if not cells or not cells[0].strip() or "" not in self.distinct(index):
            return False
        return not any(above and above == cell for above, cell in pairwise(cells))


def filled_down(cells: list[str]) -> list[str]:
    last = ""
    return [last := cell if cell.strip() else last for cell in cells]


def gather(layout: Layout, labels: set[int], figures: set[int], unused: set[int], progress: Progress | None) -> Body:
    """An `unused` column is given up once it has too many different cells to be one of labels."""
    body, sheet = Body(labels | unused, figures), layout.sheet
    runs, reported = list[range](), 0
    for block in sheet.blocks(layout.first_row - 1, len(layout.titles)):
        first, end = block.start + 1, block.start + 1 + len(block.columns[0])
        runs.append(range(runs.pop().start if runs and runs[-1].stop == first else first, end))
        body.shifted += [first + at for at in block.too_wide if sheet.delimited]
        for index, column in body.columns.items():
            given = block.columns[index]
            # Dates and names repeat, and one copy of each is enough.
            column += map(body.distinct(index).setdefault, given, given) if index in body.labels else given
        for index in [index for index in unused & body.labels if len(body.distinct(index)) > _MOST_LABELS]:
            body.labels.remove(index)
            body.replace(index, [])
            del body.columns[index]
        if progress and end - reported >= _ROWS_BETWEEN_REPORTS:
            progress(reported := end, sheet.height())
    body.numbers = runs[0] if len(runs) == 1 else [number for run in runs for number in run]
    return body
