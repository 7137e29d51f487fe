"""Rows that sum up the others, which must never be added to them, and notes below the table."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, compress

from apps.common.folding import fold
from apps.protocols.engine.file_tables.cells import Cells
from apps.tabular.cells import fault_of
from apps.tabular.dates import read_dates
from apps.tabular.numbers import read_cell

_SUMS = "(?:sub|sous)?(?:totals?|totale|totaux)|sum|somme|cumul|cumulatif"
_OTHERS = "average|avg|mean|moyenne|min|max|minimum|maximum"
_QUALIFIERS = "grand|sub|sous|annual|annuel|annuelle|general|year|yearly|annee|ytd|all|de|du|l|la|for|the|of|[0-9]{4}"
# "Total 2016" is a label. "Total Energy Ltd" only mentions a total, and may be a supplier.
_LABEL = rf"(?:(?:{_QUALIFIERS}) )*(?:{_SUMS}|{_OTHERS})(?: (?:{_QUALIFIERS}))*"
_MENTION = rf"\b(?:{_SUMS})\b"
_HINTS = ("tota", "sum", "somme", "cumul", "average", "avg", "mean", "moyenne", "min", "max")
# Each sum costs a pass over the rows.
_MOST_ROWS_SUMMED = 1_000_000


@dataclass
class Summaries:
    """`amounts` and `dated` are the indexes of columns."""

    cells: Cells
    amounts: set[int]
    dated: int | None
    year: int

    def find(self, long: bool, named_first: bool) -> set[int]:
        """Their positions. Where the words leave a doubt, the figures decide."""
        certain, possible = set[int](), set[int]()
        for index, distinct in self.cells.distinct.items():
            labels, mentions = _naming_totals(distinct)
            if not mentions or (len(distinct) == 1 and index != self.dated):
                continue
            column = self.cells.columns[index]
            for at in compress(range(len(column)), map(mentions.__contains__, column)):
                sure = index == self.dated or (column[at] in labels and (long or not self.date_at(at)))
                (certain if sure else possible).add(at)
        last = len(self.cells.numbers) - 1
        while last > 0 and (last in certain or self.is_note(last, named_first)):
            certain.add(last)
            last -= 1
        if last > 1 and not self.has_label(last) and self.has_label(last - 1):
            possible.add(last)
        for at in sorted(possible - certain)[: _MOST_ROWS_SUMMED // (last + 2) + 1]:
            others = [other for other in range(len(self.cells.numbers)) if other != at and other not in certain]
            if self.is_a_sum(at, others):
                certain.add(at)
        return certain

    def date_at(self, position: int) -> str:
        return "" if self.dated is None else self.cells.columns[self.dated][position].strip()

    def has_label(self, position: int) -> bool:
        return any(self.cells.columns[index][position].strip() for index in self.cells.distinct.keys() - self.amounts)

    def is_note(self, position: int, named_first: bool) -> bool:
        """Words alone in the first column, where a date, a choice or a number was due."""
        row = self.cells.row(position)
        if not self.amounts or any(cell.strip() for index, cell in row.items() if index) or fault_of(row[0]):
            return False
        if read_dates([row[0]], "", self.year, "ymd").moments:
            return False
        if re.search(r"[0-9]", row[0]) and not re.search(r"[^\W\d]{4}", row[0]):
            return False
        return not named_first or bool(re.search(r":|^\W", row[0]))

    def is_a_sum(self, position: int, others: list[int]) -> bool:
        """Of the rows of its date; or, if it has none, of the rows just above."""
        date = self.date_at(position)
        parts = [at for at in reversed(others) if (self.date_at(at) == date if date else at < position)]
        columns = (self.cells.columns[index] for index in self.amounts)
        return any(_adds_up(column[position], [column[at] for at in parts], 1 if date else 2) for column in columns)


def _naming_totals(cells: Collection[str]) -> tuple[set[str], set[str]]:
    """The labels, and all that may be one."""
    if not any(map("\n".join(cells).lower().__contains__, _HINTS)):
        return set(), set()
    words = {cell: fold(cell) for cell in cells if any(map(cell.lower().__contains__, _HINTS))}
    labels = {cell for cell in words if re.fullmatch(_LABEL, words[cell])}
    return labels, labels | {cell for cell in words if re.search(_MENTION, words[cell])}


def _adds_up(cell: str, parts: list[str], fewest: int) -> bool:
    """Whether the first `fewest` parts or more give it, each rounded to the last digit that it shows."""
    for mark in (".", ","):
        total = read_cell(cell, mark)
        if isinstance(total, Decimal) and total:
            numbers = [number for part in parts if isinstance(number := read_cell(part, mark), Decimal)]
            margin = max(Decimal(1).scaleb(int(total.as_tuple().exponent)), abs(total).scaleb(-12))
            sums = enumerate(accumulate(numbers), 1)
            if any(count >= fewest and abs(running - total) <= margin * count / 2 for count, running in sums):
                return True
    return False
