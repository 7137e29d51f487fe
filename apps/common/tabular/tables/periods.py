"""A period written in one cell, such as `2016-01-18 au 2016-02-17` or `du 1er au 31 janvier 2016`."""

import re
from collections.abc import Collection

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.cells import as_text
from apps.common.tabular.dates import is_date
from apps.common.tabular.tables import vocabulary

_LONGEST, _SAMPLED = 80, 12
_OPENING = deferred(r"^(?:du|de|from)\s+", re.IGNORECASE)
_BETWEEN = deferred(r"\s+(?:au|à|a|to|through|thru|until)\s+|\s*(?:->|→|\.\.+|[-–—/~])\s*", re.IGNORECASE)
_YEAR_AT_THE_END = deferred(r"[\s,/.-]+((?:19|20)[0-9]{2})$")
_MOST_QUARTERS = 60
_QUARTER = deferred(r"(?:[tq]|trim(?:estre)?|quarter) ?([1-4])|([1-4]) ?(?:er|e|st|nd|rd|th)? (?:trimestre|quarter)")
_FIRST_MONTHS = ("January", "April", "July", "October")
_NAME = deferred(r"[^\W\d]{3,}\.?")


def holds_periods(cells: Collection[str]) -> bool:
    some = [cell for cell, _ in zip(cells, range(_SAMPLED), strict=False)]
    return any(map(split_period, some))


def holds_quarters(cells: Collection[str]) -> bool:
    """Rather than a few subtotals among dates."""
    return len(cells) <= _MOST_QUARTERS and sum(as_month(cell) != cell for cell in cells) * 2 > len(cells)


def as_month(cell: str) -> str:
    """A quarter, such as `T2 2016`, as its first month."""
    year = vocabulary.YEAR.search(cell)
    found = _QUARTER.fullmatch(fold(vocabulary.YEAR.sub(" ", cell[:_LONGEST])))
    if not found:
        return cell
    return f"{_FIRST_MONTHS[int(found[1] or found[2]) - 1]} {year[0] if year else ''}".strip()


def split_period(cell: str) -> tuple[str, str] | None:
    """Its first and last day, each with the month and year that the other lends it."""
    text = _OPENING.sub("", as_text(cell))
    if len(text) > _LONGEST or is_date(text):
        return None
    # The likeliest cut has spaces around it, or is nearest the middle.
    gaps = sorted(_BETWEEN.finditer(text), key=lambda gap: (" " not in gap[0], abs(gap.start() - len(text) / 2)))
    for gap in gaps[:3]:
        first, last = _completed(text[: gap.start()], text[gap.end() :], spaced=gap[0] not in "-/")
        if is_date(first) and is_date(last) and not re.fullmatch(r"[0-9:]+", last):
            return first, last
    return None


def _completed(first: str, last: str, spaced: bool) -> tuple[str, str]:
    year = _YEAR_AT_THE_END.search(last)
    if not year or re.search(r"[0-9]{4}", first):
        return first, last
    rest, names = last[: year.start()], [*_NAME.findall(first), *_NAME.findall(last)]
    if not names:
        return (f"{first}/{year[1]}", last) if spaced and first.count("/") == 1 else (first, last)
    if not re.search("[0-9]", rest) and re.search("[0-9]", first):
        # "15-Jan-2016" is one day.
        return "", ""
    first = first if _NAME.search(first) else f"{first} {names[-1]}"
    last = last if _NAME.search(last) else f"{names[0]} {last}"
    if not spaced and bool(re.search("[0-9]", first)) != bool(re.search("[0-9]", rest)):
        return "", ""
    return f"{first} {year[1]}", last
