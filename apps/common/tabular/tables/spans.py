"""Times written as spans, such as `04:00-05:00`. One cell alone could as well be a time with its offset from UTC."""

import re
from itertools import islice

from apps.common.patterns import deferred
from apps.common.tabular.cells import as_text

_SPAN = deferred(
    r"(?:(?P<day>.*[0-9a-z][\sT,]+?)(?=[0-9]{1,2}\s?[:h]))?(?P<hour>[0-9]{1,2})(?:\s?[:h]\s?(?P<minute>[0-9]{2})?)?"
    r"(?::00)?\s?(?:[-–]|à|to)\s?(?P<end>[0-9]{1,2})(?:\s?[:h]\s?(?P<end_minute>[0-9]{2})?)?(?::[0-9]{2})?",
    re.IGNORECASE,
)
_LONGEST = 60
_ROWS_SAMPLED, _CELLS_SAMPLED = 3000, 200
# An offset makes so short a span in one hour of the day, or of two in a year with summer time.
_MOST_BY_CHANCE = 2


def starts_of_spans(cells: list[str]) -> list[str] | None:
    """The column with each span's end left out, or None if it holds no spans."""
    sample = filter(None, map(_span, islice(dict.fromkeys(cells[:_ROWS_SAMPLED]), _CELLS_SAMPLED)))
    if len({int(span["hour"]) for span in sample if 0 < _minutes(span) <= 60}) <= _MOST_BY_CHANCE:
        return None
    starts = {
        cell: f"{span['day'] or ''}{span['hour']}:{span['minute'] or '00'}" if (span := _span(cell)) else cell
        for cell in set(cells)
    }
    return [*map(starts.__getitem__, cells)]


def _span(cell: str) -> re.Match[str] | None:
    return _SPAN.fullmatch(as_text(cell)) if len(cell) < _LONGEST else None


def _minutes(span: re.Match[str]) -> int:
    hours = int(span["end"]) - int(span["hour"])
    return (hours * 60 + int(span["end_minute"] or 0) - int(span["minute"] or 0)) % (24 * 60)
