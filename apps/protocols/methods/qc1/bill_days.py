"""The days that each row of one meter covers, from its start and end, its reading date or its only date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise

from apps.protocols.engine import Inputs
from apps.protocols.methods.qc1.cadence import MEAN_MONTH, MONTHLY, Cadence, cadence_of, is_month_end
from apps.protocols.methods.shared.intervals import DAY, Span


@dataclass(eq=False)
class Bill:
    """A row of a fuel's table: a bill, a credit, a delivery or a period of measurement.

    `amount` is as written, and serves only to tell a credit and a stoppage from fuel burnt.
    """

    row: Inputs
    start: date | None
    end: date | None
    amount: Decimal
    span: Span
    # A delivery says nothing of the days on which the fuel was burnt.
    is_delivery: bool = False
    # One end of its span is taken from the length of the other rows.
    is_assumed: bool = False

    @property
    def is_credit(self) -> bool:
        return self.amount < 0


def settle_days(bills: Sequence[Bill], year: int, dates_are: str | None, *, is_stored: bool) -> None:
    """Gives each bill its span. A bill that is left alone keeps the days written on it."""
    _by_both_dates([bill for bill in bills if bill.start and bill.end], is_stored)
    charges = [bill for bill in bills if not bill.is_credit]
    single = [bill for bill in charges if bill.end is None]
    readings = [bill for bill in charges if bill.start is None]
    if dates_are == "reading":
        readings += single
    elif dates_are == "period_start":
        _forward(single, charges, cadence_of(_steps(charges)) or MONTHLY)
    elif dates_are == "delivery":
        for bill in single:
            bill.is_delivery = True
    elif of_year := [bill for bill in single if bill.span.first.year == year]:
        _within_year(of_year, [bill for bill in charges if bill.span & Span.of_year(year)], year, is_stored)
    if readings:
        _by_readings(readings, [bill for bill in charges if bill.start and bill.end], year)
    by_dates = {(bill.start, bill.end): bill.span for bill in charges}
    for bill in bills:
        if bill.is_credit:
            bill.span = by_dates.get((bill.start, bill.end), bill.span)


def _by_both_dates(bills: Sequence[Bill], is_stored: bool) -> None:
    """Where each bill starts on the day that the one before ends, that day is counted once."""
    periods = [bill for bill in bills if len(bill.span) > 1]
    for bill in bills:
        bill.is_delivery = is_stored and len(bill.span) == 1
    spans = {bill.span for bill in periods}
    starts, ends = {span.first for span in spans}, {span.last for span in spans}
    shared, adjacent = len(starts & ends), len(starts & {end + DAY for end in ends})
    by_month_ends = all(map(is_month_end, starts | ends))
    by_firsts = all(day.day == 1 for day in starts | ends)
    if shared <= adjacent and not (by_firsts or by_month_ends):
        return
    for bill in periods:
        first, last = bill.span.first, bill.span.last
        if by_month_ends:
            bill.span = Span(first + DAY, last)
        elif last in starts or not (last + DAY in starts or (last.month, last.day) == (12, 31)):
            bill.span = Span(first, last - DAY)


def _by_readings(bills: Sequence[Bill], dated: Sequence[Bill], year: int) -> None:
    """A reading closes the days since the one before. Readings on the 1st close the month before."""
    days = {bill.span.last for bill in bills}
    shift = DAY * (2 * sum(day.day == 1 for day in days) > len(days))
    lasts = sorted({day - shift for day in days} | {bill.span.last for bill in dated})
    cadence, previous = cadence_of([*pairwise(lasts)]), {later: earlier for earlier, later in pairwise(lasts)}
    for bill in bills:
        last = bill.span.last - shift
        before = previous.get(last)
        if before and not (cadence and bill.amount and cadence.skips_a_row(before, last)):
            bill.span = Span(before + DAY, last)
        else:
            first = cadence.before(last + DAY) if cadence else min(date(year, 1, 1), date(last.year, 1, 1))
            bill.span, bill.is_assumed = Span(first, last), True


def _within_year(bills: Sequence[Bill], charges: Sequence[Bill], year: int, is_stored: bool) -> None:
    """Rows with one date, which nothing says to be a bill's: each counts in full in the year of its date."""
    whole, days = Span.of_year(year), sorted({bill.span.first for bill in bills})
    steps = _steps(charges)
    cadence = cadence_of(steps)
    if is_stored and not _is_a_calendar(days, steps, cadence):
        _forward(bills, charges, None, whole.last)
        for bill in bills:
            bill.is_delivery = True
        if days == [whole.last]:
            _cover_from(bills, whole.first)
    elif days == [whole.last] or (cadence and cadence.months and _end_periods(days, cadence)):
        _by_readings(bills, [bill for bill in charges if bill.start and bill.end], year)
    else:
        _forward(bills, charges, cadence, whole.last)
        if days[0] == min(bill.span.first for bill in charges) and days[0] < (cadence or MONTHLY).after(whole.first):
            _cover_from(bills, whole.first)
    for bill in bills:
        bill.span, bill.is_assumed = bill.span & whole, False


def _forward(bills: Sequence[Bill], charges: Sequence[Bill], cadence: Cadence | None, end: date | None = None) -> None:
    """A row lasts until the next, or until `end`; but fuel lasts only one period if rows seem to be absent."""
    following = dict(pairwise(sorted({bill.span.first for bill in charges})))
    for bill in bills:
        first, last = bill.span.first, bill.span.last
        if after := following.get(first):
            is_cut = cadence and bill.amount and cadence.skips_a_row(first, after)
            last = (cadence.after(first) if cadence and is_cut else after) - DAY
        elif end and not (cadence and bill.amount and _has_room_for_a_row(first, cadence, end)):
            last = end
        elif cadence:
            last, bill.is_assumed = cadence.after(first) - DAY, True
        bill.span = Span(first, last)


def _has_room_for_a_row(day: date, cadence: Cadence, end: date) -> bool:
    return cadence.after(day) <= end if cadence.months else cadence.skips_a_row(day, end + DAY)


def _cover_from(bills: Sequence[Bill], first: date) -> None:
    earliest = min(bill.span.first for bill in bills)
    for bill in bills:
        if bill.span.first == earliest:
            bill.span = Span(first, bill.span.last)


def _steps(charges: Sequence[Bill]) -> list[tuple[date, date]]:
    """A stoppage lasts as long as it likes, so it says nothing of the cadence."""
    burning = {bill.span.first for bill in charges if bill.amount}
    return [step for step in pairwise(sorted({bill.span.first for bill in charges})) if step[0] in burning]


def _end_periods(days: Sequence[date], cadence: Cadence) -> bool:
    return all(is_month_end(day) and day.month % cadence.months == 0 for day in days)


def _is_a_calendar(days: Sequence[date], steps: Sequence[tuple[date, date]], cadence: Cadence | None) -> bool:
    """Whether a stored fuel's rows are plainly days, months or quarters, and not deliveries."""
    if cadence is None or cadence.days > 1:
        return False
    if cadence.days:
        # Trucks that come daily still pause, so only a row for nearly every day is a calendar.
        return len(days) > MEAN_MONTH and 10 * sum(not cadence.skips_a_row(*step) for step in steps) > 9 * len(steps)
    on_time = sum(round((later - earlier).days / MEAN_MONTH) == cadence.months for earlier, later in steps)
    is_aligned = all(day.day == 1 for day in days) or all(map(is_month_end, days))
    return is_aligned and 2 * on_time > len(steps) and (on_time > 1 or cadence == MONTHLY)
