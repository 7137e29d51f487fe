"""A year of readings by day and by month, for the chart and the trace. Days count from 0, for 1 January."""

from bisect import bisect_right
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


def measured_by_day(timelines: list[Timeline]) -> dict[int, Tally]:
    """All stacks together. They share one step and one interval, but some may keep summer time."""
    counts, masses = [0] * timelines[0].clock.days, []
    for line in timelines:
        midnights, days = _midnights(line.clock), _days(line.clock)
        masses.append([*map(sum, map(line.measured.__getitem__, days))])
        counts = [count + day.stop - day.start for count, day in zip(counts, days, strict=True)]
        for slot in line.unmeasured:
            counts[bisect_right(midnights, slot)] -= 1
    step = timelines[0].step
    return {day: (counts[day], sum(each) * step) for day, each in enumerate(zip(*masses, strict=True)) if counts[day]}


def replaced_by_day(line: Timeline) -> dict[int, Tally]:
    days: dict[int, Tally] = {}
    midnights = _midnights(line.clock)
    for slot, mass in line.replaced.items():
        count, total = days.get(day := bisect_right(midnights, slot), (0, ZERO))
        days[day] = count + 1, total + mass
    return days


def by_month(year: int, *tallies: dict[int, Tally]) -> dict[int, Tally]:
    months: dict[int, Tally] = {}
    month_of = [(date(year, 1, 1) + timedelta(day)).month for day in range(366)]
    for days in tallies:
        for day, (count, mass) in days.items():
            counted, total = months.get(month_of[day], (0, ZERO))
            months[month_of[day]] = counted + count, total + mass
    return months


def series_of(timelines: list[Timeline], measured: dict[int, Tally]) -> Series:
    """All stacks together, replacement values included."""
    days: list[Decimal | None] = [None] * timelines[0].clock.days
    for tallies in [measured, *map(replaced_by_day, timelines)]:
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


@lru_cache(maxsize=32)
def _days(clock: Clock) -> list[slice]:
    return [slice(*bounds) for bounds in pairwise([0, *_midnights(clock), clock.slots])]
