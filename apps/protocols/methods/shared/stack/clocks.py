"""Numbering a year's readings, so that no hour is lost or counted twice when clocks change."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import cache

from apps.tabular.hours import HOUR, length_of, on_plant_clock, quebec


@dataclass(frozen=True)
class Clock:
    """A slot is a day of the year, or an hour elapsed since the year began.

    On summer time, the slots of `summer` show an hour more.
    """

    year: int
    hourly: bool
    summer: range = range(0)

    @property
    def new_year(self) -> datetime:
        return datetime.combine(date(self.year, 1, 1), time())

    @property
    def days(self) -> int:
        return (date(self.year + 1, 1, 1) - date(self.year, 1, 1)).days

    @property
    def slots(self) -> int:
        return self.days * (24 if self.hourly else 1)

    def shown(self, slot: int) -> datetime:
        return self.new_year + ((slot + (slot in self.summer)) * HOUR if self.hourly else timedelta(slot))

    def written(self, slot: int) -> str:
        return self.shown(slot).isoformat(" ", "minutes") if self.hourly else str(self.shown(slot).date())

    def first_slot(self, moment: datetime) -> int:
        since = on_plant_clock(moment).replace(tzinfo=None) - self.new_year
        if not self.hourly:
            return since.days
        return since // HOUR - (since // HOUR - 1 in self.summer)

    def last_slot(self, moment: datetime) -> int:
        """Differs from the first only for the hour that comes twice."""
        slot = self.first_slot(moment)
        return slot + (self.shown(slot + 1) == self.shown(slot))


def number_readings(
    starts: Sequence[datetime], masses: Sequence[Decimal | None], faces: dict[datetime, int], year: int, hourly: bool
) -> tuple[Clock, list[int | None]]:
    """One stack's clock and slots. `faces` gives the slot that each start would have if clocks never changed.

    A row that only holds the place of the hour that does not exist gets None.
    """
    slots = [*map(faces.__getitem__, starts)]
    if not hourly:
        return Clock(year, hourly), [*slots]
    if starts[0].tzinfo:
        return _by_offsets(starts, year)
    summer = _summer_kept(slots, masses, year)
    if not summer:
        return Clock(year, hourly), [*slots]
    numbered: list[int | None] = [slot - 1 if summer.start < slot <= summer.stop else slot for slot in slots]
    if summer.stop in slots[(first := slots.index(summer.stop) + 1 if summer.stop in slots else 0) :]:
        numbered[slots.index(summer.stop, first)] = summer.stop
    if summer.start in slots:
        numbered = [None if face == summer.start else slot for face, slot in zip(slots, numbered, strict=True)]
    return Clock(year, hourly, summer), numbered


def _summer_kept(faces: list[int], masses: Sequence[Decimal | None], year: int) -> range:
    """From the hour that the readings skip to the one that they repeat; empty if they keep standard time.

    Either may come an hour early, where a system names an hour by its end.
    """
    legal, counts = _legal_summer(year), Counter(faces)
    repeated = next((face for face in (legal.stop, legal.stop - 1) if counts[face] == 2), None)
    skipped = next((face for face in (legal.start, legal.start - 1) if not counts[face]), None)
    if repeated is not None:
        if skipped is None and not masses[faces.index(legal.start)]:
            skipped = legal.start
        return range(0) if skipped is None else range(skipped, repeated)
    ends_in_summer = max(counts) < legal.stop
    if skipped is not None and ends_in_summer and counts[skipped - 1] and counts[skipped + 1]:
        return range(skipped, legal.stop)
    return range(0)


def _by_offsets(starts: Sequence[datetime], year: int) -> tuple[Clock, list[int | None]]:
    earliest, clock = min(starts), Clock(year, True)
    in_summer = earliest.astimezone(quebec()).dst()
    standard = (clock.new_year.replace(tzinfo=quebec()) if in_summer else earliest).utcoffset() or timedelta()
    new_year, distinct = clock.new_year.replace(tzinfo=timezone(standard)), set(starts)
    if any(start.utcoffset() != standard for start in distinct):
        clock = Clock(year, True, _legal_summer(year))
    slots = {start: (start - new_year) // HOUR for start in distinct}
    return clock, [*map(slots.__getitem__, starts)]


@cache
def _legal_summer(year: int) -> range:
    """Clocks go from 02:00 to 03:00, and later from 02:00 back to 01:00."""
    first = date(year, 1, 1)
    lengths = [length_of(first + timedelta(day)) // HOUR for day in range(365)]
    return range(lengths.index(23) * 24 + 2, lengths.index(25) * 24 + 1)
