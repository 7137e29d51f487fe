"""A table of readings, by stack, while its values are being checked. A position is a row's index in the table."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import Any
from unicodedata import normalize

from msgspec import Struct

from apps.protocols.engine import Calculation, Place, Rows, Text
from apps.protocols.engine.findings import MOST_OF_A_KIND
from apps.protocols.methods.shared.stack.times import Times

# Beside a filer's statuses: the reading awaits an answer, and counts for nothing until then.
IN_DOUBT = "in_doubt"
MASS_COLUMNS = ("co2", "n2o")
# The product's own limit, well above what a large power plant's stack gives.
MOST_TONNES_AN_HOUR = 3000
SAMPLE_SIZE = 400

NO_STACK = Text(
    "Other readings name their stack, and this one does not.",
    "D’autres mesures nomment leur cheminée, mais pas celle-ci.",
)


class Readings(Struct):
    """`values` has the measured columns, less what is no measurement. `statuses` lacks the rows simply measured.

    A mass, in `values` or derived from them, is a count of `step` tonnes.
    """

    rows: Rows[Any]
    stacks: dict[str, Sequence[int]]
    times: Times
    values: dict[str, list[Any]]
    step: Decimal
    statuses: dict[int, str] = {}
    said_running: set[int] = set()

    def set_values(self, name: str, positions: Collection[int], value: Decimal | None) -> None:
        if positions:
            # The table's own column may be shared with a cache.
            self.values[name] = column = [*self.values[name]]
            for position in positions:
                column[position] = value

    def mark(self, positions: Iterable[int], status: str) -> None:
        self.statuses |= dict.fromkeys(positions, status)

    def is_idle(self, position: int) -> bool:
        return self.statuses.get(position) == "no_operation"

    def place(self, position: int, name: str = "") -> Place:
        table = self.rows.table
        return Place(table, self.rows.numbers[position], table.row.fields().get(name))

    def file_unit(self, name: str) -> Decimal:
        """What 1 in the file's column has become."""
        column, unit = self.rows.table.row.fields()[name], self.rows.units.get(name)
        one = column.convert(Decimal(1), unit, self.rows.scope) if unit else Decimal(1)
        return one / self.step if name in MASS_COLUMNS else one


def stack_key(name: str | None) -> str:
    return " ".join(normalize("NFKC", name or "").casefold().split())


def by_stack(calc: Calculation, rows: Rows[Any]) -> dict[str, Sequence[int]]:
    names = rows.column("stack")
    stacks, count = [*dict.fromkeys(names[:SAMPLE_SIZE])], len(names)
    if len({*map(stack_key, filter(None, stacks))}) == len(stacks) and names == stacks * (count // len(stacks)):
        # The usual export, in which each hour lists the stacks in turn.
        return {name: range(at, count, len(stacks)) for at, name in enumerate(stacks)}
    first_spellings: dict[str, str] = {}
    spelling = {name: first_spellings.setdefault(stack_key(name), name or "") for name in dict.fromkeys(names)}
    if len(first_spellings) == 1:
        return {names[0] or "": range(count)}
    positions = defaultdict(list)
    for position, name in enumerate(map(spelling.__getitem__, names)):
        positions[name].append(position)
    for position in positions.get("", [])[:MOST_OF_A_KIND]:
        calc.error("invalid_input", NO_STACK, place=rows[position].at("stack"))
    return dict(positions)


def pick(column: list[Any], positions: Sequence[int]) -> list[Any]:
    if isinstance(positions, range):
        return column[positions.start : positions.stop : positions.step]
    return [*map(column.__getitem__, positions)]


def usual(values: Sequence[Any]) -> Decimal:
    """The upper quartile of those above zero, from a sample: a level of operation, even for a unit often idle."""
    given = [*filter(None, values)]
    sample = sorted(value for value in given[:: len(given) // SAMPLE_SIZE + 1] if value > 0)
    return Decimal(sample[len(sample) * 3 // 4] if sample else 0)
