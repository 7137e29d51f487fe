"""When each row starts and ends, from its dates and the columns and titles that complete them."""

import re
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, timedelta
from itertools import islice, pairwise

from apps.common.folding import fold
from apps.common.medians import median_low
from apps.common.tabular.dates import Dates, read_dates
from apps.common.tabular.hours import HourNumbering, starts_of_pairs, starts_of_stamps
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry
from apps.common.tabular.tables.periods import as_month, holds_periods, holds_quarters, split_period
from apps.common.tabular.tables.short_dates import days_and_months
from apps.common.tabular.tables.spans import starts_of_spans
from apps.common.tabular.tables.wanted import HOUR, MINUTE, MONTH
from apps.common.tabular.tables.years import lacks_year, years_of_rows
from apps.common.tabular.tables.zones import in_zone, mend_summer_time, stated_zone, zoned
from apps.common.text import Text

Times = list[datetime | None]

_STEPS = {
    "h": (1 / 24, 1 / 24),
    "d": (1, 1),
    "week": (7, 7),
    "month": (27, 35),
    "quarter": (88, 94),
    "year": (360, 370),
}

IN_ZONE = Text(
    "The times are in {zone}, as the file says. The year is counted in Québec’s time.",
    "Les heures sont en {zone}, selon le fichier. L’année est comptée à l’heure du Québec.",
)
BY_THEIR_END = Text(
    "Each time marks the end of its reading, as the file says.",
    "Chaque heure marque la fin de sa mesure, comme l’indique le fichier.",
)


def read_times(inquiry: Inquiry, body: Body) -> None:
    """Gives the body its `starts` and, if the file has them, its `ends`. Raises `AmbiguityError`."""
    wanted = inquiry.wanted
    names = [name for name in (wanted.dated_by, wanted.ended_by) if name in inquiry.columns]
    if not names:
        return
    if wanted.is_timed:
        body.derived["starts"] = _read_moments(inquiry, body)
        return
    index = inquiry.columns[names[0]]
    if wanted.columns[names[0]].kind == "day" and holds_quarters(body.distinct(index)):
        body.replace(index, [*map(as_month, body.columns[index])])
    cells = {name: _whole_dates(inquiry, body, name)[0] for name in names}
    if holds_periods(distinct := dict.fromkeys(cells[names[0]])):
        periods = {cell: split_period(cell) or (cell, "") for cell in distinct}
        firsts, lasts = ([periods[cell][end] for cell in cells[names[0]]] for end in (0, 1))
        cells = {wanted.ended_by: lasts} | cells | {wanted.dated_by: firsts}
        cells |= {wanted.ended_by: lasts} if names[0] == wanted.ended_by else {}
    # Both ends of the periods are written in one order, and either may settle it.
    distinct = dict.fromkeys(cell for column in cells.values() for cell in column)
    moments = _read_dates(inquiry, names[0], distinct).moments
    body.derived["starts"] = [*map(moments.get, cells.get(wanted.dated_by, [""] * len(body)))]
    if wanted.ended_by in cells:
        ends = [_last_day(cell, moments.get(cell)) for cell in cells[wanted.ended_by]]
        body.derived["starts"] = (
            [*map(_not_after, body.derived["starts"], ends)] if len(names) == 1 else body.derived["starts"]
        )
        body.derived["ends"] = ends


def dates_of(body: Body) -> Times:
    """Each row's start, or else its end. Empty for a table with no dates."""
    starts = body.derived.get("starts", [])
    return (
        [start or end for start, end in zip(starts, body.derived["ends"], strict=True)]
        if "ends" in body.derived
        else starts
    )


def step_of(body: Body) -> str:
    """The usual time from one row's date to the next, as a rate would name it. Empty if it is none of those."""
    days = usual_step(islice(dates_of(body), 5000)) / timedelta(1)
    return next((name for name, (least, most) in _STEPS.items() if least <= days <= most), "")


def usual_step(times: Iterable[datetime | None]) -> timedelta:
    ordered = sorted({time.replace(tzinfo=None) for time in times if time})
    return median_low([later - time for time, later in pairwise(ordered)] or [timedelta()])


def _last_day(cell: str, day: datetime | None) -> datetime | None:
    """A month alone ends on its last day."""
    numbers = re.findall("[0-9]+", cell)
    is_a_month = len(numbers) < 2 if re.search(r"[^\W\d]{3}", cell) else len(numbers) == 2
    return (day + timedelta(32)).replace(day=1) - timedelta(1) if day and is_a_month else day


def _not_after(start: datetime | None, end: datetime | None) -> datetime | None:
    """In "18 Dec to 17 Jan 2016", the start was lent a year too late."""
    if start and end and start.year == end.year and start.month - end.month > 6:
        return start.replace(year=start.year - 1)
    return start


def _read_dates(inquiry: Inquiry, name: str, cells: Collection[str]) -> Dates:
    title = inquiry.title(name)
    if inquiry.wanted.columns[name].kind != "month" and not re.search(r"mo|peri", fold(title)):
        # A bare number is a month only under a header that says so.
        cells = [cell for cell in cells if len(cell.strip()) > 2]
    return read_dates(cells, title, inquiry.wanted.year, inquiry.reference.date_order)


def _whole_dates(inquiry: Inquiry, body: Body, name: str) -> tuple[list[str], Collection[str]]:
    """The column, completed by the month and the year where it lacks them; and its distinct cells."""
    index = inquiry.columns[name]
    days, parts = body.columns[index], {cell for cell in body.distinct(index) if len(cell) < 16 and lacks_year(cell)}
    if named := days_and_months(inquiry, name, body.distinct(index)):
        years = years_of_rows(inquiry, body, [named[day][1] if day in named else day for day in days])
        whole = [" ".join([*named[day], years[at]]) if day in named else day for at, day in enumerate(days)]
        return whole, dict.fromkeys(whole)
    if not parts:
        return days, body.distinct(index)
    has_months = MONTH.name in inquiry.columns and MONTH.name not in inquiry.wanted.inputs
    months = body.columns[inquiry.columns[MONTH.name]] if has_months else None
    years = years_of_rows(inquiry, body, months or days)
    is_bare = not months and {*years} == {str(inquiry.wanted.year)} and "year" not in inquiry.columns
    if is_bare:
        return days, body.distinct(index)
    whole = [
        f"{years[at] if not months or lacks_year(months[at]) else ''} {months[at] if months else ''} {day}"
        if day in parts
        else day
        for at, day in enumerate(days)
    ]
    return whole, dict.fromkeys(whole)


def _read_moments(inquiry: Inquiry, body: Body) -> Times:
    name, numbering = inquiry.wanted.dated_by, inquiry.reference.hour_numbering
    days, distinct = _whole_dates(inquiry, body, name)
    has_hours = HOUR.name in inquiry.columns and HOUR.name not in inquiry.wanted.inputs
    hours = body.columns[inquiry.columns[HOUR.name]] if has_hours else None
    if hours and MINUTE.name in inquiry.columns:
        minutes = body.columns[inquiry.columns[MINUTE.name]]
        hours = [
            f"{h.strip()}:{m.strip():0>2}" if m.strip().isdigit() else h for h, m in zip(hours, minutes, strict=True)
        ]
    if hours and (starts := starts_of_spans(hours)):
        hours, numbering = starts, "start"
    elif starts := starts_of_spans(days) or _starts_of_periods(days, distinct):
        days, distinct, numbering = starts, dict.fromkeys(starts), "start"
    dates = _read_dates(inquiry, name, distinct)
    is_apart = hours is not None and any(hours) and not any(moment.hour for moment in dates.moments.values())
    indexes = [inquiry.columns[name], *([inquiry.columns[HOUR.name]] if is_apart else [])]
    numbering, zone = numbering or _stated_numbering(inquiry, indexes), stated_zone(inquiry, body, indexes)
    if zone and (is_apart or any(moment.hour for moment in dates.moments.values())):
        inquiry.notes.append(IN_ZONE.format(zone=zone))
    else:
        zone = None
    if hours is None or not is_apart:
        if zone:
            dates.moments.update({cell: m if m.tzinfo else zoned(m, zone) for cell, m in dates.moments.items()})
        stamps = starts_of_stamps(dates, numbering)
        body.years = {start.year for start in stamps.values()}
        return mend_summer_time(inquiry, body, [*map(stamps.get, days)], zone)
    pairs = list(zip(days, hours, strict=True))
    moments = starts_of_pairs(dates, [*dict.fromkeys(pairs)], numbering)
    if zone:
        moments = in_zone(moments, dates, zone)
    return mend_summer_time(inquiry, body, [*map(moments.get, pairs)], zone)


def _starts_of_periods(days: list[str], distinct: Collection[str]) -> list[str] | None:
    if not holds_periods(distinct):
        return None
    starts = {cell: (split_period(cell) or (cell,))[0] for cell in distinct}
    return [*map(starts.__getitem__, days)]


def _stated_numbering(inquiry: Inquiry, indexes: Sequence[int]) -> HourNumbering | None:
    layout = inquiry.layout
    headers = " ".join(fold(" ".join([*layout.lines(index), *layout.unit_notes[index]])) for index in indexes)
    # "End time: 2016-12-31" gives the export's last day.
    titles = [fold(line) for line in layout.lines_above if not re.search(r"[0-9][-/:][0-9]{2}[-/:]", line)]
    if vocabulary.ENDING.search(headers) or any(map(vocabulary.HOUR_ENDING.search, [headers, *titles])):
        inquiry.notes.append(BY_THEIR_END)
        return "end"
    return None
