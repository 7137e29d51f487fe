"""A year of readings by day and by month, for the chart and the trace."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from decimal import Decimal
from functools import cache
from itertools import pairwise

from apps.protocols.engine import ZERO, Text
from apps.protocols.engine.results import Series
from apps.protocols.methods.shared.stack.clocks import Clock
from apps.protocols.methods.shared.stack.timelines import Timeline

ALL_STACKS = Text("CO₂ by day", "CO₂ par jour")


def by_month(timelines: list[Timeline]) -> dict[int, tuple[int, Decimal]]:
    """The count of measured readings and their sum."""
    months: dict[int, tuple[int, Decimal]] = {}
    for line in timelines:
        for month, slots in enumerate(_months(line.clock), 1):
            if masses := _within(line.measured, slots):
                count, total = months.get(month, (0, ZERO))
                months[month] = count + len(masses), sum(masses, total)
    return months


def series_of(timelines: list[Timeline]) -> Series:
    """All stacks together. Days count from 0, for 1 January."""
    days: list[Decimal | None] = [None] * timelines[0].clock.days
    gap_days, idle_days = set[int](), set[int]()
    for line in timelines:
        for masses in filter(None, (line.measured, line.replaced)):
            for day, slots in enumerate(_days(line.clock)):
                if found := _within(masses, slots):
                    days[day] = sum(found, days[day] or ZERO)
        gap_days.update(_days_of(line.clock, line.missing()))
        idle_days.update(_days_of(line.clock, line.idle))
    idle = sorted(day for day in idle_days - gap_days if not days[day])
    return Series(label=ALL_STACKS, unit="t", days=days, idle_days=idle, gap_days=sorted(gap_days))


def _within(masses: Mapping[int, Decimal], slots: range) -> list[Decimal]:
    return [mass for mass in map(masses.get, slots) if mass is not None]


def _days_of(clock: Clock, slots: Iterable[int]) -> Iterator[int]:
    return (min(max((clock.shown(slot) - clock.new_year).days, 0), clock.days - 1) for slot in slots)


@cache
def _days(clock: Clock) -> list[range]:
    return _between(clock, [clock.first_slot(clock.new_year + timedelta(day)) for day in range(1, clock.days)])


@cache
def _months(clock: Clock) -> list[range]:
    return _between(clock, [clock.first_slot(clock.new_year.replace(month=month)) for month in range(2, 13)])


def _between(clock: Clock, bounds: list[int]) -> list[range]:
    # An offset that changes within a file can put a reading a few hours outside the year.
    return [range(*pair) for pair in pairwise([-48, *bounds, clock.slots + 48])]
