"""Whether a row's figures are the sum of other rows'. Floats will do: nothing here enters a result."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, compress

from apps.common.reading_numbers import DecimalMark
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.times import dates_of


class Sums:
    """Over the columns at `indexes`. The `suspects` may all be totals, so none of them is a part."""

    def __init__(self, body: Body, indexes: Sequence[int], suspects: Collection[int] = ()) -> None:
        self.body, self.indexes, self.suspects = body, indexes, set(suspects)
        self.bounds = [-1, *sorted(self.suspects), len(body)]

    @cached_property
    def columns(self) -> list["_Column"]:
        columns = [self.body.columns[index] for index in self.indexes]
        return [_Column(cells, mark, self.suspects) for cells in columns for mark in _marks(cells)]

    def has_amount(self, position: int) -> bool:
        return any(column.value(position) for column in self.columns)

    def of_its_date(self, positions: Sequence[int], fewest: int) -> list[bool]:
        """For each, whether it adds up the other rows of its date."""
        dates = dates_of(self.body)
        wanted, rows = {dates[at] for at in positions} if dates else set(), defaultdict(list)
        for at in compress(range(len(dates)), map(wanted.__contains__, dates)):
            rows[dates[at]].append(at)
        found = []
        for position in positions:
            parts = [
                at for at in (rows[dates[position]] if dates else ()) if at != position and at not in self.suspects
            ]
            found.append(any(column.is_sum_of(position, parts, fewest) for column in self.columns))
        return found

    def of_a_section(self, position: int, fewest: int) -> bool:
        """Of all the rows above it or below it, up to the next suspect or the table's end; or of the whole table."""
        at, end = bisect_left(self.bounds, position), len(self.body)
        before, after = self.bounds[at - 1] + 1, self.bounds[at + (self.bounds[at] == position)]
        runs = [(before, position), (0, position), (position + 1, after), (position + 1, end), (0, end)]
        return any(column.is_sum_of_run(position, *run, fewest) for column in self.columns for run in runs)

    def of_neighbours(self, position: int, fewest: int) -> bool:
        """Of any run of rows just above it or just below it."""
        return self.of_a_section(position, fewest) or any(
            column.is_sum_of_run(position, *run, fewest) for column in self.columns for run in column.runs(position)
        )

    def is_an_exact_sum(self, position: int) -> bool:
        """Of the rows just above or below it, with more significant digits than chance would give."""
        for column in self.columns:
            value, running = column.values[position], column.running
            beside = (column.values[max(position - 2, 0) : position], column.values[position + 1 : position + 3])
            if value > 0 and any(len(two) == 2 and sum(two) < value * 1.001 for two in beside):
                digits = len(f"{value:.6f}".replace(".", "").strip("0"))
                for first, end in column.runs(position):
                    count = column.counts[end] - column.counts[first]
                    if (
                        count >= 2
                        and digits >= 3 + (count == 2)
                        and abs(running[end] - running[first] - value) < value * 1e-9
                    ):
                        return len(column.cells) <= 100 or digits > 4
        return False

    def exceeds_the_rest(self, position: int) -> bool:
        """By more than rounding would, however its commas are read. A careless formula adds the subtotals too."""
        return all(
            column.running[-1] > 0
            and (column.running[-1] + sum(map(column.value, self.suspects - {position}))) * 1.005
            < column.value(position)
            for column in self.columns
        )

    def is_about_the_rest(self, position: int) -> bool:
        """As a total that was rounded, or typed before a row was corrected, would be."""
        return any(
            column.counts[-1] > 6 and abs(column.running[-1] - 2 * column.values[position]) < column.running[-1] / 100
            for column in self.columns
        )

    def closing_sections(self, downwards: bool) -> list[int]:
        """Rows that each add up the rows since the one before, from one end of the table."""
        for column in self.columns:
            found, total, count = list[int](), 0.0, 0
            for at in range(len(self.body))[:: 1 if downwards else -1]:
                if count >= 2 and (value := column.values[at]) and abs(total - value) <= abs(value) * 1e-7:
                    found, total, count = [*found, at], 0.0, 0
                elif column.values[at]:
                    total, count = total + column.values[at], count + 1
            if len(found) >= 2 and count <= 1:
                return sorted(found)
        return []


class _Column:
    def __init__(self, cells: list[str], mark: DecimalMark, suspects: set[int]) -> None:
        self.cells, self.mark, self.suspects = cells, mark, suspects

    def value(self, position: int) -> float:
        cell = self.cells[position]
        if cell.isascii() and cell.replace(".", "", self.mark == ".").isdigit():
            return float(cell)
        return float(number) if cell and isinstance(number := read_cell(cell, self.mark), Decimal) else 0

    @cached_property
    def values(self) -> list[float]:
        return [0 if at in self.suspects else self.value(at) for at in range(len(self.cells))]

    @cached_property
    def running(self) -> list[float]:
        return [*accumulate(self.values, initial=0)]

    @cached_property
    def counts(self) -> list[int]:
        return [*accumulate(map(bool, self.values), initial=0)]

    def runs(self, position: int) -> Iterator[tuple[int, int]]:
        """Those that come nearest to the row's figure."""
        value = self.value(position)
        first = bisect_left(self.running, self.running[position] - value)
        end = bisect_left(self.running, self.running[position + 1] + value)
        yield from ((at, position) for at in (first - 1, first) if 0 <= at < position)
        yield from ((position + 1, at) for at in (end - 1, end) if position < at <= len(self.cells))

    def is_sum_of_run(self, position: int, first: int, end: int, fewest: int) -> bool:
        own = self.values[position] if first <= position < end else 0
        count = self.counts[end] - self.counts[first] - bool(own)
        return count >= fewest and self._equals(position, self.running[end] - self.running[first] - own, count)

    def is_sum_of(self, position: int, parts: list[int], fewest: int) -> bool:
        values = [*filter(None, map(self.value, parts))]
        return len(values) >= fewest and self._equals(position, sum(values), len(values))

    def _equals(self, position: int, total: float, count: int) -> bool:
        """Each part was rounded to the last digit that the total shows."""
        own = read_cell(self.cells[position], self.mark)
        if not isinstance(own, Decimal) or not own:
            return False
        rounding = min(10.0 ** int(own.as_tuple().exponent) * count / 2, abs(total) / 200)
        return abs(total - float(own)) <= max(rounding, abs(total) * 1e-9)


def _marks(cells: list[str]) -> list[DecimalMark]:
    return [",", "."] if "," in "".join(cells[:: len(cells) // 5000 + 1]) else ["."]
