"""A table of daily measurements as a year. A row that lumps several days says so, and is sampled by those days."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, Generic

from apps.protocols.engine import ZERO, Calculation, Day, Inputs, Place, Rows, Table, Text
from apps.protocols.engine.inputs import R
from apps.protocols.engine.reader import report_other_years
from apps.protocols.methods.qc1.bill_days import Bill, settle_days
from apps.protocols.methods.qc1.bills import prorated
from apps.protocols.methods.shared.coverage import ENDS_BEFORE_START, in_words
from apps.protocols.methods.shared.doubts import check_repeats
from apps.protocols.methods.shared.intervals import Span
from apps.protocols.methods.shared.process_days import check_streams_covered, has_every_operating_day
from apps.protocols.methods.shared.sampling import FREQUENCIES, Sampling
from apps.protocols.methods.shared.streams import streams
from apps.protocols.values import bare

IF_LUMPED = Text(
    "If a row holds several days, give its last day instead.",
    "Si une ligne regroupe plusieurs jours, saisissez plutôt son dernier jour.",
)
OVERLAP = Text(
    "It shares days with another row ({days}), and both are counted in full. Check the dates.",
    "Elle a des jours en commun avec une autre ligne ({days}), et les deux sont comptées en entier. Vérifiez les "
    "dates.",
)
_MOST_WEEKS = 53


def last_day_field() -> Day:
    return Day(
        Text("Last day, if the row holds several", "Dernier jour, si la ligne en regroupe plusieurs"),
        needed=True,
        aliases=("end", "fin", "end date", "date de fin"),
    )


def daily_table(row: type[R], *idle_if_zero: str, help: Text) -> Table[R]:
    """`row` has the columns `date` and `end`."""
    label = Text("Daily measurements", "Mesures quotidiennes")
    options: dict[str, Any] = {"ended_by": "end", "keeps_other_years": True, "long": True}
    return Table(label, row, dated_by="date", idle_if_zero=idle_if_zero, help=help, **options)


@dataclass
class Stream(Generic[R]):
    """`rows` hold the year's part of their amounts. `analysed` adds the rows of other years, as neighbours."""

    rows: list[R]
    analysed: list[R]


class DailyRows(Generic[R]):
    """`amounts` are the columns that add up, the main one first. The source has `idle_periods` and `operating_days`."""

    def __init__(self, calc: Calculation, table: Rows[R], named_by: str, amounts: Sequence[str]) -> None:
        self.calc, self.table, self.named_by, self.amounts = calc, table, named_by, amounts
        self._spans: dict[Place, Span] = {}
        others = [row for row in table.other_years or () if row.scope["date"]]
        self.streams = [self._stream(rows) for rows in streams([*table, *others], named_by)]
        self.streams = [stream for stream in self.streams if stream.rows]
        self.sampling = Sampling(calc, {place: span.days() for place, span in self._spans.items() if len(span) > 1})
        report_other_years(calc, table)

    def total(self, name: str) -> Decimal:
        return sum((row.scope[name] or ZERO for stream in self.streams for row in stream.rows), ZERO)

    def days_of(self, row: Inputs) -> list[date]:
        return self._spans[row.place].days()

    def _stream(self, rows: list[R]) -> Stream[R]:
        year, own = Span.of_year(self.calc.year), {*self.table.numbers}
        bills = [self._bill(row) for row in rows if row.place.row in own]
        settle_days([bill for bill in bills if bill.end], self.calc.year, None, is_stored=False)
        bills = [bill for bill in bills if bill.span & year]
        self._spans |= {bill.row.place: bill.span & year for bill in bills}
        values = {bill.row.place: dict(bill.row.scope.values) for bill in bills}
        for name in self.amounts:
            across = [bill for bill in bills if bill.span & year != bill.span and bill.row.scope[name]]
            parts = prorated(self.calc, across, [getattr(bill.row, name) for bill in across])
            for bill, part in zip(across, parts, strict=True):
                values[bill.row.place][name] = bare(part)
        of_year = [type(row)(row.scope.within(values[row.place]), row.place) for row in rows if row.place in values]
        return Stream(of_year, [*of_year, *(row for row in rows if row.place not in values)])

    def _bill(self, row: R) -> Bill:
        first, last = row.scope["date"], row.scope["end"]
        if last and last < first:
            self.calc.error("invalid_input", ENDS_BEFORE_START, place=row.at("end"))
        return Bill(row, first, last, row.scope[self.amounts[0]], Span(first, max(first, last or first)))

    def check_year(self, citation: str, *, weekly: bool = False, rows_a_day: int = 1) -> None:
        """Each day is counted, and once. Where measurements may be `weekly`, a table of weeks covers them whole."""
        scope, place = self.table.scope, Place(self.table.table)
        stopped = [row for stream in self.streams for row in stream.rows if not self._has_name_or_amount(row)]
        covered = {}
        for stream in self.streams:
            running = [row for row in stream.rows if not self.table.table.is_idle(row.scope)]
            self._check_counted_once(running, rows_a_day)
            by_week = weekly and len({row.scope["date"] for row in running}) <= _MOST_WEEKS
            if running and not has_every_operating_day(scope["operating_days"], self._covered(running, by_week)):
                covered[running[0].scope[self.named_by] or ""] = self._covered([*stream.rows, *stopped], by_week)
        if not self.total(self.amounts[0]) and scope["operating_days"] != 0:
            covered = {"": self._covered([row for stream in self.streams for row in stream.rows], weekly)}
        check_streams_covered(self.calc, covered, scope["idle_periods"], citation, place, IF_LUMPED)

    def _has_name_or_amount(self, row: Inputs) -> bool:
        return bool(row.scope[self.named_by]) or not self.table.table.is_idle(row.scope)

    def _covered(self, rows: Sequence[Inputs], by_week: bool) -> list[Span]:
        return [
            _week_of(row.scope["date"]) if by_week and not row.scope["end"] else self._spans[row.place] for row in rows
        ]

    def _check_counted_once(self, rows: Sequence[Inputs], rows_a_day: int) -> None:
        rows_by_day = Counter(day for row in rows for day in self.days_of(row))
        singles = [row for row in rows if len(self._spans[row.place]) == 1]
        check_repeats(self.calc, [row for row in singles if rows_by_day[row.scope["date"]] != rows_a_day])
        for row in rows:
            days = self.days_of(row)
            if len(days) > 1 and (shared := [day for day in days if rows_by_day[day] > 1]):
                message = OVERLAP.format(days=in_words([Span(shared[0], shared[-1])]))
                self.calc.breach("periods_overlap", message, place=row.place)
                return


def _week_of(day: date) -> Span:
    week_of = FREQUENCIES["weekly"].interval_of
    near = (day + timedelta(offset) for offset in range(-8, 9))
    days = [other for other in near if other.year == day.year and week_of(other) == week_of(day)]
    return Span(days[0], days[-1])
