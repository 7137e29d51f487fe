"""Dates of the regulations, and sets of days."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

from apps.common.text import Text
from apps.protocols.engine.edition import Edition

ONE_DAY = timedelta(1)
SPAN = Text("{first} to {last}", "du {first} au {last}")


def date_of(edition: Edition, key: str, year: int | None = None) -> date:
    """`year` is for a date that comes back each year."""
    month, day = (int(edition.factor("dates", key, part)) for part in ("month", "day"))
    return date(year or int(edition.factor("dates", key, "year")), month, day)


def days_after(day: date, edition: Edition, parameter: str) -> date:
    return day + timedelta(int(edition.parameter(parameter)))


def months_after(day: date, months: Decimal | int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + int(months), 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def year_start(year: int) -> date:
    return date(year, 1, 1)


def year_end(year: int) -> date:
    return date(year, 12, 31)


def days_from(first: date, last: date) -> set[date]:
    return {first + timedelta(offset) for offset in range((last - first).days + 1)}


def calendar_year(edition: Edition, year: int) -> set[date]:
    """The year in which the regulations came into force begins on that day."""
    in_force = date_of(edition, "in_force")
    return days_from(in_force if year == in_force.year else year_start(year), year_end(year))


def in_words(days: Iterable[date]) -> Text:
    runs = groupby(enumerate(sorted(days)), lambda pair: pair[1].toordinal() - pair[0])
    spans = [[day for _, day in run] for _, run in runs]
    named = [SPAN.format(first=span[0], last=span[-1]) if len(span) > 1 else Text.of(span[0]) for span in spans[:12]]
    return Text.join([*named, *["…"] * (len(spans) > 12)], "; ")
