"""Numbering a year's readings, so that no hour is lost or counted twice when clocks change."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import cache
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from apps.common.tabular.hours import HOUR, length_of, on_plant_clock, quebec
from apps.common.text import Text, TextError

DAY = timedelta(days=1)

OFFSETS_DIFFER = Text(
    "The readings’ offsets from UTC put some of them outside the year. Give all of a stack’s times on one clock.",
    "Les décalages des mesures par rapport à UTC en placent certaines hors de l’année. Donnez toutes les heures d’une "
    "cheminée selon une même horloge.",
)


class Clock(Struct, frozen=True):
    """A slot is the time that one reading covers, `interval`. Slots count the time elapsed since the year began.

    On summer time, the slots of `summer` show an hour more.
    """

    year: int
    interval: timedelta
    summer: range = range(0)

    @property
    def new_year(self) -> datetime:
        return datetime.combine(date(self.year, 1, 1), time())

    @property
    def days(self) -> int:
        return (date(self.year + 1, 1, 1) - date(self.year, 1, 1)).days

    @property
    def per_hour(self) -> int:
        """Zero for daily readings."""
        return HOUR // self.interval

    @property
    def per_day(self) -> int:
        return DAY // self.interval

    @property
    def slots(self) -> int:
        return self.days * self.per_day

    def hours(self, slots: int = 1) -> Decimal:
        return Decimal(slots * 24) / self.per_day

    def shown(self, slot: int) -> datetime:
        return self.new_year + slot * self.interval + HOUR * (slot in self.summer)

    def written(self, slot: int) -> str:
        return self.shown(slot).isoformat(" ", "minutes") if self.per_hour else str(self.shown(slot).date())

    def first_slot(self, moment: datetime) -> int:
        face = (on_plant_clock(moment).replace(tzinfo=None) - self.new_year) // self.interval
        return face - self.per_hour * (face - self.per_hour in self.summer)

    def last_slot(self, moment: datetime) -> int:
        """Differs from the first only in the hour that comes twice."""
        slot = self.first_slot(moment)
        return slot + self.per_hour * (self.shown(slot + self.per_hour) == self.shown(slot))


def number_readings(
    clock: Clock, starts: Sequence[datetime], masses: Sequence[Decimal | None], faces: dict[datetime, int]
) -> tuple[Clock, list[Any]]:
    """One stack's clock and slots. `faces` gives the slot that each start would have if clocks never changed.

    A row that only holds a place in the hour that does not exist gets None.
    """
    if clock.per_hour and starts[0].tzinfo:
        return _by_offsets(clock, starts)
    slots = [*map(faces.__getitem__, starts)]
    summer = _summer_kept(clock, slots, masses) if clock.per_hour else range(0)
    if not summer:
        return clock, [*slots]
    hour, seen = clock.per_hour, set[int]()
    numbered: list[int | None] = []
    for face in slots:
        if summer.start <= face < summer.start + hour:
            numbered.append(None)
        elif summer.stop <= face < summer.stop + hour:
            numbered.append(face if face in seen else face - hour)
            seen.add(face)
        else:
            numbered.append(face - hour if face in summer else face)
    return replace(clock, summer=summer), numbered


def _summer_kept(clock: Clock, faces: list[int], masses: Sequence[Decimal | None]) -> range:
    """From the hour that the readings skip to the one that they repeat; empty if they keep standard time.

    Either may come a slot early, where a system names a reading by its end.
    """
    legal, hour, counts = _legal_summer(clock), clock.per_hour, Counter(faces)

    def twice(first: int) -> int:
        return sum(counts[face] == 2 for face in range(first, first + hour))

    def is_skipped(first: int) -> bool:
        return not any(counts[face] for face in range(first, first + hour))

    repeated = max(legal.stop, legal.stop - 1, key=twice)
    skipped = next(filter(is_skipped, (legal.start, legal.start - 1)), None)
    if twice(repeated) * 2 > hour:
        in_spring = (mass for face, mass in zip(faces, masses, strict=True) if 0 <= face - legal.start < hour)
        if skipped is None and not any(in_spring):
            skipped = legal.start
        return range(0) if skipped is None else range(skipped, repeated)
    ends_in_summer = max(counts) < legal.stop
    if skipped is not None and ends_in_summer and counts[skipped - 1] and counts[skipped + hour]:
        return range(skipped, legal.stop)
    return range(0)


def _by_offsets(clock: Clock, starts: Sequence[datetime]) -> tuple[Clock, list[int | None]]:
    earliest = min(starts)
    in_summer = earliest.astimezone(quebec()).dst()
    standard = (clock.new_year.replace(tzinfo=quebec()) if in_summer else earliest).utcoffset() or timedelta()
    new_year, distinct = clock.new_year.replace(tzinfo=timezone(standard)), set(starts)
    if any(start.utcoffset() != standard for start in distinct):
        clock = replace(clock, summer=_legal_summer(clock))
    slots = {start: (start - new_year) // clock.interval for start in distinct}
    if not 0 <= min(slots.values()) <= max(slots.values()) < clock.slots:
        raise TextError(OFFSETS_DIFFER)
    return clock, [*map(slots.__getitem__, starts)]


@cache
def _legal_summer(clock: Clock) -> range:
    """Clocks go from 02:00 to 03:00, and later from 02:00 back to 01:00."""
    first = date(clock.year, 1, 1)
    lengths = [length_of(first + timedelta(day)) // HOUR for day in range(365)]
    return range((lengths.index(23) * 24 + 2) * clock.per_hour, (lengths.index(25) * 24 + 1) * clock.per_hour)
