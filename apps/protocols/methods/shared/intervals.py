"""Stretches of days, and the arithmetic of the calendar."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

from msgspec import Struct

DAY = timedelta(1)


class Span(Struct, frozen=True, order=True):
    """Both ends are included."""

    first: date
    last: date

    @classmethod
    def of_year(cls, year: int) -> "Span":
        return cls(date(year, 1, 1), date(year, 12, 31))

    @classmethod
    def of_month(cls, year: int, month: int) -> "Span":
        return cls(date(year, month, 1), date(year, month, monthrange(year, month)[1]))

    def __len__(self) -> int:
        return max((self.last - self.first).days + 1, 0)

    def __and__(self, other: "Span") -> "Span":
        """The days in both: false if there are none."""
        return Span(max(self.first, other.first), min(self.last, other.last))

    def days(self) -> list[date]:
        return [self.first + timedelta(offset) for offset in range(len(self))]

    def without(self, others: Iterable["Span"]) -> list["Span"]:
        left, first = [], self.first
        for other in sorted(filter(None, (other & self for other in others))):
            left.append(Span(first, other.first - DAY))
            first = max(first, other.last + DAY)
        return [span for span in [*left, Span(first, self.last)] if span]


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the month's last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def more_months_apart(earlier: date, later: date, months: Decimal) -> bool:
    elapsed = (later.year - earlier.year) * 12 + later.month - earlier.month
    return (elapsed, later.day) > (months, earlier.day)
