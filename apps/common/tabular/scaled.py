"""A long column of decimals as whole counts of one step. Counts are as exact, and far quicker to add and to store."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import floor
from typing import Any

# Up to 15 digits, a float scaled and rounded gives back exactly the count that was written.
_MOST_DIGITS = 15
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")


class Scaled(Sequence[Any]):
    """It reads as its decimals, and cannot be changed. With a step of 1, any list of decimals will do as counts."""

    def __init__(self, counts: list[Any], step: Decimal = Decimal(1)) -> None:
        self.counts, self.step = counts, step

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, position: Any) -> Any:
        return None if (count := self.counts[position]) is None else count * self.step

    def __iter__(self) -> Iterator[Decimal | None]:
        return (None if count is None else count * self.step for count in self.counts)

    def total(self) -> Decimal:
        return sum(filter(None, self.counts)) * self.step


def scaled(column: Sequence[Any]) -> Scaled:
    return column if isinstance(column, Scaled) else Scaled([*column])


def counts_of(column: list[Any] | Scaled) -> list[Any]:
    """For what only compares the values with each other."""
    return column.counts if isinstance(column, Scaled) else column


def read_scaled(cells: Sequence[str]) -> Scaled | None:
    """None unless each cell is blank, or a number of few enough digits with at most a point and a sign."""
    shape = "\n".join(cells).encode().translate(_DIGITS_AS_ZEROS)
    if shape.translate(None, b"0.-\n"):
        return None
    places = next((n for n in range(_MOST_DIGITS) if b"." + b"0" * (n + 1) not in shape), _MOST_DIGITS)
    if places * 2 > _MOST_DIGITS or b"0" * (_MOST_DIGITS + 1 - places) in shape:
        return None
    scale = 10.0**places
    try:
        counts = [floor(float(cell) * scale + 0.5) if cell else None for cell in cells]
    except ValueError:
        return None
    return Scaled(counts, Decimal(1).scaleb(-places))
