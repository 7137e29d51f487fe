"""A column of decimals as counts of one step. Whole counts add up exactly, and are quick to add, store and load."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal
from functools import reduce
from typing import Any

# No sum of ten million rows then passes the calculation's 34 digits, so counts add up to just what decimals would.
MOST_DIGITS = 26
_EXACT = Context(prec=MAX_PREC)


@dataclass(frozen=True)
class Scaled:
    """A cell is its count times `step`, or None. With a step of 1, any list of decimals will do as counts."""

    counts: list[Any]
    step: Decimal = Decimal(1)

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, position: int) -> Decimal | None:
        return None if (count := self.counts[position]) is None else count * self.step

    def __iter__(self) -> Iterator[Decimal | None]:
        return (None if count is None else count * self.step for count in self.counts)

    def extremes(self) -> list[Decimal]:
        given = self.counts if all(self.counts) else [count for count in self.counts if count is not None]
        return [min(given) * self.step, max(given) * self.step] if given else []

    def times(self, factor: Decimal) -> "Scaled | None":
        """None where the products would have too many digits."""
        step = _EXACT.multiply(self.step, factor).normalize(_EXACT)
        largest = max(map(abs, filter(None, self.counts)), default=0)
        return Scaled(self.counts, step) if len(str(largest)) + len(step.as_tuple().digits) <= MOST_DIGITS else None


def scaled(numbers: Sequence[Decimal | None]) -> Scaled | None:
    """None where the counts would have too many digits."""
    # An exact sum has as many decimals as the longest of its terms.
    places = -int(reduce(_EXACT.add, filter(None, numbers), Decimal(0)).as_tuple().exponent)
    counts = [None if number is None else int(number.scaleb(places, _EXACT)) for number in numbers]
    return Scaled(counts).times(Decimal(1).scaleb(-places))
