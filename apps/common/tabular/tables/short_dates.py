"""Dates such as `16-Jan`, whose number may be a day or a year."""

from collections.abc import Collection

from apps.common.patterns import deferred
from apps.common.tabular.dates import is_date, read_dates
from apps.common.tabular.questions import AmbiguityError, Question
from apps.common.tabular.tables.inquiry import Inquiry
from apps.common.text import Text

_MONTH = r"([^\W\d]{3,9})\.?"
_SHORT = deferred(rf"(?:[^\W\d]{{3,9}}\.?,? )?(?:([0-9]{{1,2}})(?:er)?[-/ ]+{_MONTH}|{_MONTH}[-/ ]+([0-9]{{1,2}}))")
# The product's own limits: no file of years goes back to 2004, or has more of them than this.
_EARLIEST_YEAR, _MOST_YEARS = 5, 15
_MOST_DAYS = 400

DAY_OR_YEAR = Text(
    "In column “{title}”, is the number of a date such as “{cell}” a day or a year?",
    "Dans la colonne « {title} », le nombre d’une date comme « {cell} » est-il un jour ou une année?",
)
MEANINGS = {"dmy": Text("A day", "Un jour"), "ymd": Text("A year", "Une année")}


def days_and_months(inquiry: Inquiry, name: str, cells: Collection[str]) -> dict[str, tuple[str, str]]:
    """Each cell's day and month. Empty unless the column's numbers are days. Raises `AmbiguityError`."""
    found = {cell: _SHORT.fullmatch(cell.strip()) for cell in cells} if len(cells) <= _MOST_DAYS else {}
    named = {cell: (at[1] or at[4], at[2] or at[3]) for cell, at in found.items() if at and is_date(at[2] or at[3])}
    if len(named) * 2 <= len(cells) or not all(1 <= int(number) <= 31 for number, _ in named.values()):
        return {}
    months = read_dates([month for _, month in named.values()], "", 2000, "ymd").moments
    pairs = [(int(number), months[month].month) for number, month in named.values()]
    if len(pairs) > 2 and all(number == month for number, month in pairs):
        # As in "03 - mars".
        return {cell: ("1", month) for cell, (_, month) in named.items()}
    numbers = {number for number, _ in pairs}
    if min(numbers) < _EARLIEST_YEAR or len(numbers) > _MOST_YEARS:
        return named
    if _are_years(pairs, inquiry.wanted.year):
        return {}
    if not (order := inquiry.reference.date_order):
        text = DAY_OR_YEAR.format(title=inquiry.title(name), cell=next(iter(named)).strip())
        raise AmbiguityError(Question.choosing("date_order", text, MEANINGS))
    return {} if order == "ymd" else named


def _are_years(pairs: list[tuple[int, int]], year: int) -> bool:
    """One number; or a few that follow each other near the report year, in order or with several months each."""
    numbers = {number for number, _ in pairs}
    is_a_run = max(numbers) - min(numbers) < len(numbers) and max(numbers) <= year % 100 + 2
    is_ordered = pairs in (sorted(pairs), sorted(pairs, reverse=True))
    has_a_month_twice = len({month for _, month in pairs}) < len(pairs)
    return len(numbers) == 1 or (is_a_run and (is_ordered or (has_a_month_twice and len(pairs) >= 4 * len(numbers))))
