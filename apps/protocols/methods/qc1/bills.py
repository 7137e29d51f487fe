"""A fuel's table as a year: which rows count, for which days, and for what part of their amount."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import Struct

from apps.common.folding import fold
from apps.protocols.engine import (
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Place,
    Rows,
    RowValues,
    Text,
    Value,
)
from apps.protocols.engine.reader import report_other_years
from apps.protocols.methods.qc1.bill_checks import check_dates, check_gaps, check_repeats
from apps.protocols.methods.qc1.bill_days import Bill, settle_days
from apps.protocols.methods.qc1.bill_inputs import StartWithEnd
from apps.protocols.methods.qc1.emergency import is_for_emergencies
from apps.protocols.methods.shared.coverage import ENDS_BEFORE_START, idle_spans
from apps.protocols.methods.shared.intervals import Span

BY_DAYS = Interpretation(
    "QC.1.5.2 (1) b",
    Text(
        "A bill across New Year is shared between the years by days, its first and last both counted. A day on which "
        "one bill ends and the next starts counts once. A reading closes the days since the one before; readings on "
        "the 1st close the month before. A credit is taken off the year of its period or, if it has none, of its date.",
        "Une facture qui chevauche le jour de l’An est répartie entre les années selon les jours, le premier et le "
        "dernier compris. Le jour où une facture finit et où la suivante commence compte une fois. Un relevé clôt les "
        "jours écoulés depuis le précédent; les relevés du 1er closent le mois précédent. Un crédit est retranché de "
        "l’année de sa période ou, à défaut, de sa date.",
    ),
)
PRORATED = Equation(
    "",
    "QC.1.5.2 (1) b",
    Text("The year’s part of the bills across New Year", "Part de l’année dans les factures à cheval sur deux ans"),
    "Q = Q_i * j_i / J_i",
    interpretations=(BY_DAYS,),
)
TWO_ENDS = Text(
    "The first column gives another end for this period.", "La première colonne donne une autre fin à cette période."
)
_BILLED = Text("On the bill", "Sur la facture")
_DAYS_IN_YEAR = Text("Days in the year", "Jours dans l’année")
_DAYS = Text("Days billed", "Jours facturés")
_WORDS_FOR_A_START = {"debut", "start", "from", "du", "begin", "beginning"}


class Bills(Struct, frozen=True):
    """`of_year` is in order of time. `others` have no day in the year, but their analyses may be neighbours."""

    table: Rows[Any]
    of_year: list[Bill]
    others: list[Bill]

    def sampling_days(self, calc: Calculation, *, sampled_as_delivered: bool) -> dict[Place, Sequence[date]]:
        """The days over which each row's fuel was burnt. A delivery that has its own analysis has its own day."""
        year, idle = Span.of_year(calc.year), idle_spans(calc, self.table.scope["idle_periods"])
        days: dict[Place, Sequence[date]] = {bill.row.place: [bill.span.first] for bill in self.others}
        are_periods = all(bill.span.first.day == 1 for bill in self.of_year)
        for bill in self.of_year:
            spans = (bill.span & year).without(idle) or [bill.span & year]
            burning = [day for span in spans for day in span.days()]
            is_lot = bill.is_delivery and sampled_as_delivered and not are_periods
            days[bill.row.place] = burning[:1] if is_lot else burning
        return days


def read_bills(
    calc: Calculation, table: Rows[Any], amount_of: Callable[[Inputs], Decimal], *, is_stored: bool
) -> Bills:
    """`is_stored` says that a row may be a delivery, and not a period."""
    meters: dict[str, list[Bill]] = defaultdict(list)
    for row in [*table, *(table.other_years or ())]:
        if bill := _bill(calc, row, amount_of(row)):
            meters[fold(row.scope["meter"] or "")].append(bill)
    year, dates_are = Span.of_year(calc.year), table.scope["dates_are"] or _said_by_header(table, is_stored)
    for bills in meters.values():
        settle_days(bills, calc.year, dates_are, is_stored=is_stored)
        of_year = [bill for bill in bills if bill.span & year]
        check_repeats(calc, of_year, several_meters=bool(table.scope["several_meters"]), is_stored=is_stored)
        check_dates(calc, bills, dates_are)
    if not is_for_emergencies(table.scope):
        check_gaps(calc, table, list(meters.values()))

    every = sorted((bill for bills in meters.values() for bill in bills), key=lambda bill: bill.span)
    found = Bills(table, [bill for bill in every if bill.span & year], [bill for bill in every if not bill.span & year])
    report_other_years(calc, table, [bill.row for bill in found.of_year])
    return found


def _bill(calc: Calculation, row: Inputs, amount: Decimal) -> Bill | None:
    start, end = row.scope["start"], row.scope["end"]
    if isinstance(start, StartWithEnd):
        if end not in (None, start.end):
            calc.error("invalid_input", TWO_ENDS, place=row.at("end"))
        end = start.end
        start = date(start.year, start.month, start.day)
    if start is None and end is None:
        return None
    first, last = sorted([start or end, end or start])
    if start and end and end < start and first.year <= calc.year <= last.year:
        calc.error("invalid_input", ENDS_BEFORE_START, place=row.at("end"))
    return Bill(row, start, end, amount, Span(first, last))


def _said_by_header(table: Rows[Any], is_stored: bool) -> str | None:
    """A file's column headed “Start” holds no invoice dates, so starts within a month are those of bills."""
    starts = [day for day in table.column("start") if day]
    is_start = _WORDS_FOR_A_START & set(fold(table.titles.get("start", "")).split())
    is_monthly = len(starts) > 1 and len({day.month for day in starts}) == len(set(starts))
    return "period_start" if is_start and is_monthly and not is_stored and min(starts).day != 1 else None


def prorated(calc: Calculation, bills: Sequence[Bill], amounts: Sequence[Value]) -> list[Value]:
    """Each amount's part in the year."""
    year, parts = Span.of_year(calc.year), [*amounts]
    across: dict[str, dict[int, RowValues]] = defaultdict(dict)
    for index, (bill, amount) in enumerate(zip(bills, amounts, strict=True)):
        if (inside := len(bill.span & year)) < len(bill.span):
            days = Value(inside, "j_i", _DAYS_IN_YEAR), Value(len(bill.span), "J_i", _DAYS)
            across[amount.unit][index] = RowValues(bill.row, amount.called("Q_i", _BILLED), *days)
    for unit, rows in across.items():
        for index, part in zip(rows, calc.apply_each(PRORATED, [*rows.values()], unit=unit, summed=True), strict=True):
            whole = amounts[index]
            parts[index] = Value(part, whole.symbol, whole.label, unit, None, whole.interpretations)
    return parts
