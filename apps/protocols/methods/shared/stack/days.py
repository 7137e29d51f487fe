"""A year of readings by day and by month, for the chart and the trace. Days count from 0, for 1 January."""

from bisect import bisect_right
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from apps.protocols.engine import ZERO, Text
from apps.protocols.engine.results import Series
from apps.protocols.methods.shared.stack.clocks import Clock
from apps.protocols.methods.shared.stack.timelines import Timeline

# A count of readings, and their sum.
Tally = tuple[int, Decimal]

ALL_STACKS = Text("CO₂ by day", "CO₂ par jour")


def measured_by_day(line: Timeline) -> dict[int, Tally]:
    midnights = _midnights(line.clock)
    unmeasured = Counter(bisect_right(midnights, slot) for slot in line.unmeasured)
    measured, step = line.measured, line.step
    return {
        day: (count, sum(measured[first:last]) * step)
        for day, (first, last) in enumerate(pairwise([0, *midnights, line.clock.slots]))
        if (count := last - first - unmeasured.get(day, 0))
    }


def replaced_by_day(line: Timeline) -> dict[int, Tally]:
    days: dict[int, Tally] = {}
    midnights = _midnights(line.clock)
    for slot, mass in line.replaced.items():
        count, total = days.get(day := bisect_right(midnights, slot), (0, ZERO))
        days[day] = count + 1, total + mass
    return days


def by_month(year: int, stacks: list[dict[int, Tally]]) -> dict[int, Tally]:
    months: dict[int, Tally] = {}
    month_of = [(date(year, 1, 1) + timedelta(day)).month for day in range(366)]
    for days in stacks:
        for day, (count, mass) in days.items():
            counted, total = months.get(month_of[day], (0, ZERO))
            months[month_of[day]] = counted + count, total + mass
    return months


def series_of(timelines: list[Timeline], measured: list[dict[int, Tally]]) -> Series:
    """All stacks together, replacement values included."""
    days: list[Decimal | None] = [None] * timelines[0].clock.days
    for tallies in [*measured, *map(replaced_by_day, timelines)]:
        for day, (_, mass) in tallies.items():
            days[day] = (days[day] or ZERO) + mass
    gaps, idle = set[int](), set[int]()
    for line in timelines:
        midnights = _midnights(line.clock)
        gaps.update(bisect_right(midnights, slot) for slot in [*line.lacking()[0], *line.in_doubt])
        idle.update(bisect_right(midnights, slot) for slot in line.idle)
    idle_days = sorted(day for day in idle - gaps if not days[day])
    return Series(label=ALL_STACKS, unit="t", days=days, idle_days=idle_days, gap_days=sorted(gaps))


@lru_cache(maxsize=32)
def _midnights(clock: Clock) -> list[int]:
    """The first slot of each day but the first."""
    return [clock.first_slot(clock.new_year + timedelta(day)) for day in range(1, clock.days)]
