"""A clock other than the plant's, named by a header, a title or a column."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone

from apps.common.folding import fold
from apps.common.medians import median_low
from apps.common.patterns import deferred
from apps.common.tabular.dates import Dates, read_clock
from apps.common.tabular.hours import HOUR, length_of, on_plant_clock
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry

_OFFSET = deferred(
    r"(?:(?:utc|gmt|zulu)(?![a-z])|utc(?=time|date)|[(\[](?:z|tuc?)[)\]]|\btuc\b|greenwich mean"
    r"|temps universel|heure universelle|universal time)"
    r"(?: ?([-+−]) ?([0-9]{1,2})(?::?([0-5][0-9]))?)?",
    re.IGNORECASE,
)
_OTHER_ZONES = {
    "PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "CST": -6, "CDT": -5, "AST": -4, "ADT": -3, "CET": 1,
    "HNP": -8, "HNR": -7, "HNC": -6, "HNA": -4,
}  # fmt: skip
# Hours from UTC, in winter.
_NAMED_ZONES = {
    r"central europe\w*|europe centrale|paris": 1,
    r"central|centre|chicago|winnipeg": -6,
    r"mountain|rocheuses|denver|edmonton": -7,
    r"pacific|pacifique|los angeles|vancouver": -8,
    r"atlantic|atlantique|halifax": -4,
}
_PLACE = f"(?:{'|'.join(_NAMED_ZONES)})"
_ZONE_NAME = deferred(
    rf"\b{_PLACE} (?:standard |daylight (?:savings? )?|summer |prevailing )?time\b(?! se)|"
    rf"\bheure (?:normale |avancee |d ete )?(?:du |des |de l |de |d ){_PLACE}\b(?! de | d )|"
    rf"\b(?:time ?zone|tz|fuseau(?: horaire)?) (?:us |america |canada |europe )?{_PLACE}\b"
)
_QUEBEC_TIME = deferred(r"\blocale?\b|\b(?:e[sd]t|h[na]e)\b|\beastern\b")


def stated_zone(inquiry: Inquiry, body: Body, indexes: Sequence[int]) -> timezone | None:
    layout, clock = inquiry.layout, inquiry.reference.clock
    if clock:
        return UTC if clock == "utc" else None
    said = [line for index in indexes for line in [*layout.lines(index), *layout.unit_notes[index]]]
    if _QUEBEC_TIME.search(fold(" ".join(said))):
        return None
    for index in inquiry.unused():
        if index in body.columns and vocabulary.CLOCK_NAMES.search(layout.words(index)):
            said += [f"{layout.words(index)} {min(cells)}"] if len(cells := body.distinct(index)) == 1 else []
    # A title's "printed at 14:02 UTC" is not about the rows.
    said += [
        re.sub(r"[0-9]:[0-9]{2} ?[A-Z]{3}", "", line)
        for line in [*layout.lines_above, *inquiry.lines_below, layout.sheet.name]
    ]
    for hours in (_OTHER_ZONES.get(word) for line in said for word in re.findall("[A-Z]+", line)):
        if hours:
            return timezone(timedelta(hours=hours))
    for found in filter(None, map(_OFFSET.search, said)):
        offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
        if offset < timedelta(hours=15):
            return timezone(offset if found[1] == "+" else -offset) if offset else UTC
    for name in (named[0] for named in map(_ZONE_NAME.search, map(fold, said)) if named):
        hours = next(hours for place, hours in _NAMED_ZONES.items() if re.search(place, name))
        return timezone(timedelta(hours=hours + bool(re.search("daylight|summer|avancee|d ete", name))))
    return None


def zoned(moment: datetime, zone: timezone) -> datetime:
    """Québec's own offsets stay. Any other becomes UTC, which is then put on the plant's clock."""
    moment = moment.replace(tzinfo=zone)
    return moment if moment.utcoffset() in (timedelta(hours=-5), timedelta(hours=-4)) else moment.astimezone(UTC)


def in_zone(moments: dict[tuple[str, str], datetime], dates: Dates, zone: timezone) -> dict[tuple[str, str], datetime]:
    """A clock with a fixed offset has no day of 23 or 25 hours, so every row is as far from its time as most are."""
    clocks = {hour: clock.since_midnight for hour in {hour for _, hour in moments} if (clock := read_clock(hour))}
    written = {pair: dates.moments[pair[0]].replace(tzinfo=None) + clocks[pair[1]] for pair in moments}
    shift = median_low([written[pair] - at.replace(tzinfo=None) for pair, at in moments.items()] or [timedelta()])
    return {
        pair: at if at.tzinfo else on_plant_clock(zoned(written[pair] - shift, zone)) for pair, at in moments.items()
    }


def mend_summer_time(
    inquiry: Inquiry, body: Body, starts: list[datetime | None], zone: timezone | None
) -> list[datetime | None]:
    """A zone is named by its winter offset. Where the readings skip an hour in spring, their clock kept summer time."""
    distinct = set() if zone in (None, UTC) else {*starts}
    if not distinct or not all(start.tzinfo for start in distinct if start):
        return starts
    days = {length_of(day): day for day in (date(inquiry.wanted.year, 1, 1) + timedelta(n) for n in range(365))}
    spring, autumn = (datetime.combine(days[hours * HOUR], time(), zone) for hours in (23, 25))
    # Readings named by their end skip, and repeat, an hour earlier.
    for hour in (2 * HOUR, HOUR):
        skipped, repeated = spring + hour, autumn + hour - HOUR
        if skipped not in distinct and {skipped - HOUR, skipped + HOUR} <= distinct:
            break
    else:
        return starts
    part = inquiry.columns.get(inquiry.wanted.part)
    mended, seen = [*starts], set[tuple[datetime, str]]()
    earlier = {
        at: on_plant_clock((at - HOUR).astimezone(UTC)) for at in distinct if at and skipped < at < repeated + HOUR
    }
    for row, start in enumerate(starts):
        if start and start in earlier:
            reading = (start, "" if part is None else body.columns[part][row])
            mended[row] = start if reading in seen else earlier[start]
            if start >= repeated:
                seen.add(reading)
    return mended
