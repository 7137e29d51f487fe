"""When a table's readings start, and whether each covers an hour or a day."""

from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from apps.common.text import Text, TextError
from apps.protocols.engine import Rows
from apps.tabular.hours import HOUR, on_plant_clock

MIXED = Text(
    "Some readings have an offset from UTC and others have none. Give one for all, or for none.",
    "Certaines mesures ont un décalage par rapport à UTC et d’autres non. Donnez-en un à toutes ou à aucune.",
)
WHICH_INTERVAL = Text(
    "Say whether a reading covers an hour or a day.", "Indiquez si une mesure couvre une heure ou une journée."
)
TOO_FREQUENT = {
    True: Text(
        "Readings are less than an hour apart. Export them by the hour.",
        "Les mesures sont à moins d’une heure d’intervalle. Exportez-les par heure.",
    ),
    False: Text(
        "A reading is said to cover a day, but some days have readings at several times.",
        "Une mesure est censée couvrir une journée, mais certains jours en ont à plusieurs heures.",
    ),
}


class Times(NamedTuple):
    """`faces` gives the slot that each start would have if clocks never changed."""

    starts: list[datetime]
    faces: dict[datetime, int]
    hourly: bool


def times_of(readings: Rows[Any], interval: str | None) -> Times:
    starts: list[datetime] = readings.column("start")
    distinct = set(starts)
    if zoned := any(start.tzinfo for start in distinct):
        starts = [*map(on_plant_clock, starts)]
        distinct = set(starts)
    hourly = interval == "hour" if interval else _is_hourly(distinct)
    if hourly is None:
        raise TextError(WHICH_INTERVAL)
    faces = _faces(distinct, readings.scope.year, hourly)
    if len({start.replace(tzinfo=None) for start in distinct} if zoned else distinct) > len(set(faces.values())):
        raise TextError(TOO_FREQUENT[hourly])
    return Times(starts, faces, hourly)


def _is_hourly(starts: set[datetime]) -> bool | None:
    """None if one reading is all there is to go by."""
    if len({start.date() for start in starts}) < len(starts):
        return True
    times = sorted(start.replace(tzinfo=None) for start in starts)
    return None if len(times) < 2 else any(later - earlier < 12 * HOUR for earlier, later in pairwise(times))


def _faces(starts: set[datetime], year: int, hourly: bool) -> dict[datetime, int]:
    if hourly and len({start.tzinfo is None for start in starts}) > 1:
        raise TextError(MIXED)
    first = date(year, 1, 1).toordinal()
    if hourly:
        return {start: (start.toordinal() - first) * 24 + start.hour for start in starts}
    return {start: start.toordinal() - first for start in starts}
