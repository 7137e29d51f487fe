"""How often a table has a row, as its dates show."""

from collections.abc import Sequence
from datetime import date, timedelta

from msgspec import Struct

from apps.common.medians import median_low
from apps.protocols.methods.shared.intervals import DAY, months_after

# The product's own limits, in days.
MEAN_MONTH = 30.44
SHORTEST_MONTH = 26
_PARTS_OF_A_YEAR = (1, 2, 3, 4, 6, 12)


class Cadence(Struct, frozen=True):
    months: int = 0
    days: int = 0

    @property
    def length(self) -> float:
        return self.months * MEAN_MONTH + self.days

    def after(self, day: date) -> date:
        return months_after(day, self.months) + timedelta(self.days)

    def before(self, day: date) -> date:
        return months_after(day, -self.months) - timedelta(self.days)

    def skips_a_row(self, earlier: date, later: date) -> bool:
        """A meter is not read on the same day each time, so a row is absent only from half a period late."""
        return (later - earlier).days > 1.5 * self.length


MONTHLY = Cadence(months=1)


def cadence_of(steps: Sequence[tuple[date, date]]) -> Cadence | None:
    """From each row's date and the next one's. None if the rows follow no part of the year."""
    if not steps:
        return None
    usual = median_low((later - earlier).days for earlier, later in steps)
    if usual >= SHORTEST_MONTH:
        months = round(usual / MEAN_MONTH)
        return Cadence(months=months) if months in _PARTS_OF_A_YEAR else None
    short = Cadence(days=usual)
    # Two meters read a few days apart are still read by the month.
    return short if 3 * sum(not short.skips_a_row(*step) for step in steps) >= 2 * len(steps) else MONTHLY


def is_month_end(day: date) -> bool:
    return (day + DAY).day == 1
