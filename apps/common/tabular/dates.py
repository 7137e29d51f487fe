"""Columns of dates. The whole column says whether the day or the month comes first."""

import re
from collections.abc import Collection, Iterable
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache
from typing import Literal, NamedTuple

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.cells import as_text
from apps.common.tabular.questions import AmbiguityError, Question
from apps.common.text import Text

DateOrder = Literal["dmy", "mdy", "ymd"]

_MONTH_NAMES = (
    "january janvier", "february fevrier", "march mars", "april avril", "may mai", "june juin", "july juillet",
    "august aout", "september septembre", "october octobre", "november novembre", "december decembre",
)  # fmt: skip
_WEEKDAY = deferred(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|(?:lun|mer(?:cre)?|jeu|ven(?:dre)?|same?)(?:di)?|mardi|dim(?:anche)?|le) "
)
_TIME = deferred(
    r"(?:^|(?<=[0-9])T|[\s,_]+(?:à |at )?)(?P<hour>[0-9]{1,2})"
    r"(?:\s?[:h]\s?(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,][0-9]+)?)?|\s?h|(?=\s?[ap]\.?\s?m))"
    r"\s?(?:(?P<half>[ap])\.?\s?m\.?)?\s?(?P<zone>Z|UTC|GMT|E[SD]T|H[NA]E|[+-][0-9]{2}(?::?[0-9]{2})?)?$",
    re.IGNORECASE,
)
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "EST": -5, "HNE": -5, "EDT": -4, "HAE": -4}
_ISO = deferred(r"(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}(?:[T ](?!24)[0-9]{2}:[0-9]{2}(?::[0-9]{2})?)?")
_COMPACT = deferred(r"((?:19|20)[0-9]{6})[T _]?([0-9]{2})([0-9]{2})?([0-9]{2})?")
_SERIAL = deferred(r"[2-7][0-9]{4}(?:[.,][0-9]{1,20})?")
_MAY_BE_A_DATE = deferred(rf"(?:^| )[0-9]|{'|'.join(name[:3] for names in _MONTH_NAMES for name in names.split())}")
_SERIAL_START = datetime.fromisoformat("1899-12-30")
# After so many different cells that are no dates, only plain ISO dates and serials are still read.
_CELLS_TRIED = 1000

WHICH_ORDER = Text(
    "In column “{column}”, a date such as “{cell}” may be read in several ways.",
    "Dans la colonne « {column} », une date comme « {cell} » peut se lire de plusieurs façons.",
)
ORDERS: dict[DateOrder, Text] = {
    "dmy": Text("Day, month, year", "Jour, mois, année"),
    "mdy": Text("Month, day, year", "Mois, jour, année"),
    "ymd": Text("Year, month, day", "Année, mois, jour"),
}


class Clock(NamedTuple):
    since_midnight: timedelta
    zone: timezone | None = None


class Dates(NamedTuple):
    """`moments` lacks the cells that are no dates. In those of `day_ends`, 24:00 was read as the next midnight."""

    moments: dict[str, datetime]
    day_ends: set[str]


def read_dates(cells: Collection[str], title: str, year: int, order: DateOrder | None = None) -> Dates:
    """`cells` are a column's distinct cells. A month alone is of `year`. Raises `AmbiguityError`."""
    dates, pending, is_hopeless = Dates({}, set()), {}, False
    for cell in cells:
        try:
            if _ISO.fullmatch(text := cell) or _ISO.fullmatch(text := as_text(cell)):
                dates.moments[cell] = datetime.fromisoformat(text)
            elif _SERIAL.fullmatch(text):
                seconds = round(float(text.replace(",", ".")) * 1440) * 60
                dates.moments[cell] = _SERIAL_START + timedelta(seconds=seconds)
            elif len(text) < 60 and not is_hopeless:
                pending[cell] = _split(text)
                is_hopeless = len(pending) == _CELLS_TRIED and not _has_a_day(pending.values(), year)
        except ValueError:
            continue
    days = _read_days([*dict.fromkeys(day for day, _ in pending.values())], title, year, order)
    for cell, (day, clock) in pending.items():
        if day in days and clock.since_midnight <= timedelta(1):
            dates.moments[cell] = (days[day] + clock.since_midnight).replace(tzinfo=clock.zone)
            if clock.since_midnight.days:
                dates.day_ends.add(cell)
    return dates


@lru_cache(maxsize=4096)
def is_date(cell: str) -> bool:
    """In any order. Digits alone are not taken for one here, though a column of dates may hold them."""
    if re.fullmatch(r"[\s0-9]*(?:[.,][0-9]+)?\s*", cell) or not _MAY_BE_A_DATE.search(fold(cell[:60])):
        return False
    return any(read_dates([cell], "", 2000, order).moments for order in ORDERS)


def read_clock(cell: str) -> Clock | None:
    """A time of day: `13`, `13:00`, `1 PM`, `13 h`, `1300`, or a spreadsheet's fraction of a day."""
    text = re.sub(r"^(?:1899-12-3[01]|1900-01-00) ", "", as_text(cell)[:60])
    if text in ("1899-12-31", "1900-01-01"):
        # How a spreadsheet's 24:00 comes out.
        return Clock(timedelta(1))
    if whole := re.fullmatch(r"([0-9]{1,2})(?:[.,]0+|00)?", text):
        return Clock(timedelta(hours=int(whole[1]))) if int(whole[1]) <= 25 else None
    if re.fullmatch(r"0[.,][0-9]+", text):
        return Clock(timedelta(minutes=round(float(text.replace(",", ".")) * 1440)))
    try:
        rest, clock = _split(text)
    except ValueError:
        return None
    return clock if text and not rest and clock.since_midnight <= timedelta(hours=25) else None


def _has_a_day(cells: Iterable[tuple[str, Clock]], year: int) -> bool:
    return any(_day(_parts(day), order, year) for day, _ in cells for order in ORDERS)


def _split(text: str) -> tuple[str, Clock]:
    if compact := _COMPACT.fullmatch(text):
        text = f"{compact[1]} {compact[2]}:{compact[3] or '00'}:{compact[4] or '00'}"
    found = _TIME.search(text)
    if not found:
        return text, Clock(timedelta())
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if minute > 59 or second > 59 or (found["half"] and hour > 12):
        raise ValueError(text)
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    return text[: found.start()], Clock(timedelta(hours=hour, minutes=minute, seconds=second), _zone(found["zone"]))


@lru_cache(maxsize=64)
def _zone(written: str | None) -> timezone | None:
    if not written:
        return None
    if written.upper() in _ZONES:
        return timezone(timedelta(hours=_ZONES[written.upper()])) if _ZONES[written.upper()] else UTC
    offset = timedelta(hours=int(written[1:3]), minutes=int(written[3:].lstrip(":") or 0))
    return timezone(-offset if written[0] == "-" else offset)


def _read_days(days: list[str], title: str, year: int, order: DateOrder | None) -> dict[str, datetime]:
    parts = {day: _parts(day) for day in days}
    readings = {
        each: {day: found for day in days if (found := _day(parts[day], each, year))}
        for each in ([order] if order else ORDERS)
    }
    # The order that reads most dates wins; then, as 31/01/16 could be of 2031, the one that keeps to fewest years.
    merits = {
        each: (len(read), -len(years := {found.year for found in read.values()}), year in years)
        for each, read in readings.items()
    }
    best = [each for each in readings if merits[each] == max(merits.values())]
    for day in days:
        if len({readings[each].get(day) for each in best}) > 1:
            options = {
                str(each): Text.join([ORDERS[each], f"({readings[each][day].date()})"], " ")
                if day in readings[each]
                else ORDERS[each]
                for each in best
            }
            raise AmbiguityError(Question.choosing("date_order", WHICH_ORDER.format(column=title, cell=day), options))
    return readings[best[0]]


def _parts(day: str) -> tuple[list[str], int | None]:
    """A date's numbers, and its month if that is named."""
    words = re.sub(r"(?<=[0-9])(?:st|nd|rd|th|er)\b|\b(?:of|de)\b", " ", _WEEKDAY.sub("", fold(day)))
    # Statistical tables write 2016-M01.
    words = re.sub(r"(?<=[0-9]{4}) ?m(?=[0-9]{1,2}$)", " ", words)
    names, numbers = re.findall(r"[^0-9\s]+", words), re.findall(r"[0-9]+", words)
    if not names:
        if len(numbers) == 1 and len(numbers[0]) in (6, 8) and numbers[0].startswith(("19", "20")):
            numbers = [part for part in (numbers[0][:4], numbers[0][4:6], numbers[0][6:]) if part]
        return numbers, None
    months = [
        number
        for number, spellings in enumerate(_MONTH_NAMES, 1)
        if len(names[-1]) >= 3 and any(name.startswith(names[-1]) for name in spellings.split())
    ]
    # "mar." before a date is a French Tuesday.
    return (numbers, months[0]) if len(months) == 1 and names[:-1] in ([], ["mar"]) else ([], None)


def _day(parts: tuple[list[str], int | None], order: DateOrder, year: int) -> datetime | None:
    numbers, month = parts
    year_first = bool(numbers) and len(numbers[0]) == 4
    if month and len(numbers) <= 1:
        y, m, d = numbers[0] if numbers else str(year), str(month), "1"
    elif month and len(numbers) == 2:
        y, m, d = numbers[0 if year_first else 1], str(month), numbers[1 if year_first else 0]
    elif len(numbers) == 1:
        y, m, d = str(year), numbers[0], "1"
    elif len(numbers) == 2 and 4 in map(len, numbers):
        y, m, d = numbers[0 if year_first else 1], numbers[1 if year_first else 0], "1"
    elif len(numbers) == 3 and not month:
        placed = dict(zip("ymd" if year_first else order, numbers, strict=True))
        y, m, d = placed["y"], placed["m"], placed["d"]
    else:
        return None
    if len(y) not in (2, 4) or len(m) > 2 or len(d) > 2:
        return None
    full_year = int(y) if len(y) == 4 else year - 50 + (int(y) - year + 50) % 100
    try:
        return datetime(full_year, int(m), int(d)) if 1900 <= full_year <= 2200 else None  # noqa: DTZ001
    except ValueError:
        return None
