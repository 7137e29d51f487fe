"""When each reading starts, from its date and, where it stands apart, its hour."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import cache
from itertools import pairwise
from typing import Any, Literal
from zoneinfo import ZoneInfo

from apps.common.tabular.dates import Dates, read_clock
from apps.common.tabular.questions import AmbiguityError, Question
from apps.common.text import Text

HourNumbering = Literal["start", "end"]

HOUR, MINUTE = timedelta(hours=1), timedelta(minutes=1)
WHICH_HOUR = Question.choosing(
    "hour_numbering",
    Text(
        "The file does not show whether a time marks the start or the end of its reading.",
        "Le fichier n’indique pas si une heure marque le début ou la fin de la mesure.",
    ),
    {
        "start": Text("The start: hours run from 0 to 23", "Le début : les heures vont de 0 à 23"),
        "end": Text("The end: hours run from 1 to 24", "La fin : les heures vont de 1 à 24"),
    },
)


@cache
def quebec() -> ZoneInfo:
    return ZoneInfo("America/Toronto")


def on_plant_clock(moment: datetime) -> datetime:
    """No plant in Québec keeps UTC: its year starts at its own midnight."""
    if moment.utcoffset() != timedelta():
        return moment
    # With a fixed offset, or the two 01:00 of November would compare as equal.
    return moment.astimezone(timezone(moment.astimezone(quebec()).utcoffset() or timedelta()))


def usual_interval(times: Iterable[Any]) -> timedelta:
    """The commonest step between moments, or between times of day, up to an hour. Of two as common, the shorter."""
    gaps = Counter[timedelta](min(later - earlier, HOUR) for earlier, later in pairwise(sorted(set(times))))
    return min(gaps, key=lambda gap: (-gaps[gap], gap), default=HOUR)


def starts_of_stamps(dates: Dates, numbering: HourNumbering | None) -> dict[str, datetime]:
    """For cells that hold both date and time. Raises `AmbiguityError`."""
    moments = dates.moments
    timed, zoned = any(m.hour for m in moments.values()), any(m.tzinfo for m in moments.values())
    shown = [moment.replace(tzinfo=None) for moment in moments.values()] if zoned else [*moments.values()]
    if numbering is None and dates.day_ends:
        if any(moment.time() == time() and cell not in dates.day_ends for cell, moment in moments.items()):
            raise AmbiguityError(WHICH_HOUR)
        numbering = "end"
    elif numbering is None and timed and _ends_whole_days(shown):
        raise AmbiguityError(WHICH_HOUR)
    shift = usual_interval(shown) if numbering == "end" and (timed or dates.day_ends) else timedelta()
    if not shift and not zoned:
        return moments
    return {cell: on_plant_clock(moment - shift) for cell, moment in moments.items()}


def _ends_whole_days(times: list[datetime]) -> bool:
    """From 01:00 or 00:15 on one day to midnight on another, as readings named by their end run."""
    return max(times).time() == time() and (min(times) - usual_interval(times)).time() == time()


def starts_of_pairs(
    dates: Dates, pairs: Sequence[tuple[str, str]], numbering: HourNumbering | None
) -> dict[tuple[str, str], datetime]:
    """For the distinct pairs of a date and an hour. Raises `AmbiguityError`."""
    pairs = [pair for pair in pairs if pair[0] in dates.moments]
    clocks = {hour: clock for hour in {hour for _, hour in pairs} if (clock := read_clock(hour))}
    times = {clock.since_midnight for clock in clocks.values()}
    from_zero, to_24 = timedelta() in times, 24 * HOUR in times
    if numbering is None and times:
        bare = any(hour.strip().isdigit() for hour in clocks)
        if (from_zero and to_24) or (bare and not from_zero and not to_24):
            raise AmbiguityError(WHICH_HOUR)
        numbering = "end" if to_24 else "start"
    interval = usual_interval(times)
    shift = interval if numbering == "end" else timedelta()
    last_hours: dict[str, timedelta] = {}
    for day, hour in pairs:
        if hour in clocks:
            last_hours[day] = max(last_hours.get(day, timedelta()), clocks[hour].since_midnight - shift)
    starts = {}
    for day, hour in pairs:
        if hour in clocks:
            midnight = datetime.combine(dates.moments[day], time())
            elapsed, last = clocks[hour].since_midnight - shift, last_hours[day]
            if interval == HOUR and last in (22 * HOUR, 24 * HOUR) and last + HOUR == length_of(midnight.date()):
                # The day's hours are counted, from 1 to 23 or 25, rather than read off the clock.
                instant = midnight.replace(tzinfo=quebec()).astimezone(UTC) + elapsed
                starts[day, hour] = instant.astimezone(quebec()).replace(tzinfo=None)
            elif elapsed < 24 * HOUR:
                starts[day, hour] = on_plant_clock((midnight + elapsed).replace(tzinfo=clocks[hour].zone))
    return starts


def length_of(day: date) -> timedelta:
    start, end = (datetime.combine(each, time(), quebec()).astimezone(UTC) for each in (day, day + timedelta(1)))
    return end - start
