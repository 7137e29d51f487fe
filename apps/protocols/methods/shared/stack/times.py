"""When a table's readings start, and how long each covers."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from apps.common.tabular.hours import HOUR, MINUTE, on_plant_clock, usual_interval
from apps.common.text import Text, TextError
from apps.protocols.engine import Rows
from apps.protocols.methods.shared.stack.clocks import DAY, Clock

MIXED = Text(
    "Some readings have an offset from UTC and others have none. Give one for all, or for none.",
    "Certaines mesures ont un décalage par rapport à UTC et d’autres non. Donnez-en un à toutes ou à aucune.",
)
WHICH_INTERVAL = Text(
    "Say whether a reading covers an hour or a day.", "Indiquez si une mesure couvre une heure ou une journée."
)
UNEVEN = Text(
    "The readings of {first} and {second} are closer than the {minutes} min between most others. Export them at one "
    "interval: a day, an hour, or a whole number of minutes that divides an hour.",
    "Les mesures du {first} et du {second} sont plus rapprochées que les {minutes} min qui séparent la plupart des "
    "autres. Exportez-les à intervalle constant : une journée, une heure ou un nombre entier de minutes qui divise "
    "l’heure.",
)
ODD_INTERVAL = Text(
    "Export the readings at one interval for all stacks: a day, an hour, or a whole number of minutes that divides an "
    "hour. Stacks that are read at different intervals each need a source.",
    "Exportez les mesures au même intervalle pour toutes les cheminées : une journée, une heure ou un nombre entier de "
    "minutes qui divise l’heure. Des cheminées mesurées à des intervalles différents exigent chacune une source.",
)


class Times(NamedTuple):
    """`faces` gives the slot that each start would have if clocks never changed."""

    clock: Clock
    starts: list[datetime]
    faces: dict[datetime, int]


def times_of(readings: Rows[Any], stacks: Iterable[Sequence[int]], stated: str | None) -> Times:
    """Readings closer together than the `stated` interval keep their own."""
    starts: list[datetime] = readings.column("start")
    shown = distinct = set(starts)
    if zoned := [start for start in distinct if start.tzinfo]:
        starts = _replaced(starts, {start: on_plant_clock(start) for start in zoned})
        distinct = set(starts)
        shown = {start.replace(tzinfo=None) for start in distinct}
    if len({start.toordinal() * 24 + start.hour for start in shown}) < len(shown):
        written = starts
        if len({start.second for start in distinct}) > 1:
            # A logger's clock may be a few seconds off, as in 00:14:59.
            starts = _replaced(starts, {start: _to_the_minute(start) for start in distinct})
        interval = _short_interval(starts, written, stacks)
        distinct = set(starts)
    else:
        interval = _long_interval(shown, stated)
    if interval < DAY and zoned and not all(start.tzinfo for start in distinct):
        raise TextError(MIXED)
    clock = Clock(readings.scope.year, interval)
    first, minutes = clock.new_year.toordinal(), interval // MINUTE
    faces = {
        start: (((start.toordinal() - first) * 24 + start.hour) * 60 + start.minute) // minutes for start in distinct
    }
    return Times(clock, starts, faces)


def _replaced(starts: list[datetime], changes: dict[datetime, datetime]) -> list[datetime]:
    return [*map(changes.get, starts, starts)] if changes else starts


def _to_the_minute(start: datetime) -> datetime:
    nearest = (start + timedelta(seconds=5)).replace(second=0, microsecond=0)
    return nearest if nearest.year == start.year else start


def _long_interval(shown: set[datetime], stated: str | None) -> timedelta:
    if stated == "hour" or len({*map(datetime.toordinal, shown)}) < len(shown):
        return HOUR
    if stated == "day":
        return DAY
    if len(shown) < 2:
        raise TextError(WHICH_INTERVAL)
    return HOUR if any(later - earlier < 12 * HOUR for earlier, later in pairwise(sorted(shown))) else DAY


def _short_interval(starts: list[datetime], written: list[datetime], stacks: Iterable[Sequence[int]]) -> timedelta:
    """Stack by stack, since two hourly systems may be read at different minutes."""
    intervals = set()
    for positions in stacks:
        own = sorted({starts[at].replace(tzinfo=None) for at in positions})
        if len({written[at].replace(tzinfo=None) for at in positions}) > len(own):
            raise TextError(ODD_INTERVAL)
        if len(own) < 2:
            continue
        intervals.add(interval := usual_interval(own))
        if interval % MINUTE or HOUR % interval:
            raise TextError(ODD_INTERVAL)
        minutes = interval // MINUTE
        for first, second in pairwise(own):
            if first.minute % minutes + (second - first) / MINUTE < minutes:
                raise TextError(UNEVEN.format(first=first, second=second, minutes=minutes))
    if len(intervals) > 1:
        raise TextError(ODD_INTERVAL)
    return min(intervals, default=HOUR)
