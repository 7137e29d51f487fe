"""What a year of bills may get wrong: days billed twice, days not billed, and dates that leave a doubt."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from apps.protocols.engine import Calculation, Place, Rows, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.qc1.answers import propose_each_answer
from apps.protocols.methods.qc1.bill_days import Bill
from apps.protocols.methods.qc1.bill_inputs import AboutTheRows
from apps.protocols.methods.qc1.cadence import MONTHLY, is_month_end
from apps.protocols.methods.shared.coverage import check_year_covered, in_words
from apps.protocols.methods.shared.intervals import Span

CONSUMPTION = "QC.1.5.2"
# Periods of two days or more that outnumber these overlap each other.
_MOST_PERIODS_COMPARED = 200
IF_TWO_METERS = Text(
    "If they are of different meters, say so under “Stoppages, dates and meters”.",
    "S’il s’agit de compteurs différents, indiquez-le sous « Arrêts, dates et compteurs ».",
)
TWO_METERS = Text("These are different meters: add them up", "Ce sont des compteurs différents : les additionner")
BILLED_TWICE = Text(
    "It covers the same days as row {other}, and both are counted. If one bill replaces the other, keep the right one.",
    "Elle vise les mêmes jours que la ligne {other}, et les deux sont comptées. Si une facture remplace l’autre, ne "
    "gardez que la bonne.",
)
OVERLAP = Text(
    "It shares days with row {other} ({days}), and both are counted in full. Check the dates.",
    "Elle a des jours en commun avec la ligne {other} ({days}), et les deux sont comptées en entier. Vérifiez les "
    "dates.",
)
SAME_ROW = Text(
    "It has the same date and values as row {other}, and both are counted. Remove one if it was entered twice.",
    "Elle a la même date et les mêmes valeurs que la ligne {other}, et les deux sont comptées. Retirez-en une si "
    "elle a été saisie deux fois.",
)
IF_OTHER_DATES = Text(
    "If a row’s date is a reading or a delivery, say so under “Stoppages, dates and meters”.",
    "Si la date d’une ligne est celle d’un relevé ou d’une livraison, indiquez-le sous « Arrêts, dates et compteurs ».",
)
IF_ACROSS_NEW_YEAR = Text(
    "A bill that runs across New Year belongs in both years’ tables.",
    "Une facture à cheval sur deux ans se saisit dans le tableau de chacune des deux années.",
)
WHICH_YEAR = Text(
    "Rows such as that of {day} have one date, which may start or end their period. How much was burnt in {year} "
    "depends on it. Choose, or give each row its start and end.",
    "Des lignes comme celle du {day} n’ont qu’une date, qui peut ouvrir ou clore leur période. La quantité brûlée en "
    "{year} en dépend. Choisissez, ou donnez à chaque ligne son début et sa fin.",
)
COUNTED_IN_FULL = Text(
    "Each row has one date, and counts in full in {year}. If a bill runs across New Year, give each its start and end.",
    "Chaque ligne n’a qu’une date et compte en entier en {year}. Si une facture chevauche le jour de l’An, donnez à "
    "chacune son début et sa fin.",
)
ASSUMED = Text(
    "This bill runs across New Year and has one date. It is taken to last as long as the others: {days}. Give its "
    "start and end to be exact.",
    "Cette facture chevauche le jour de l’An et n’a qu’une date. Elle est tenue pour aussi longue que les autres : "
    "{days}. Donnez son début et sa fin pour être exact.",
)
LARGE_CREDIT = Text(
    "This credit is larger than any bill. Check its sign and its unit.",
    "Ce crédit dépasse chacune des factures. Vérifiez son signe et son unité.",
)


def check_repeats(calc: Calculation, bills: Sequence[Bill], *, several_meters: bool, is_stored: bool) -> None:
    """`bills` are those of one meter that have days in the year."""
    by_span: dict[Span, list[Bill]] = defaultdict(list)
    for bill in _standing(bills):
        by_span[bill.span].append(bill)
    groups = [_firsts_alike(group) for group in by_span.values()]
    # Several rows on most dates are of several meters or hours, unless the whole table was pasted twice.
    is_pasted_twice = all(2 * len(set(twins.values())) <= len(twins) for twins in groups)
    is_usual = 2 * sum(len(twins) > 1 for twins in groups) > len(groups) and not is_pasted_twice
    for twins in groups:
        first, *others = twins
        for bill in others:
            is_alike = twins[bill] is not bill
            may_add_up = bill.end is None and (is_usual or (is_stored and not is_alike))
            if not (several_meters or bill.is_delivery or may_add_up):
                other = (twins[bill] if is_alike else first).row.place.row
                _breach(calc, "period_billed_twice", BILLED_TWICE.format(other=other), bill)
            elif is_alike:
                message = SAME_ROW.format(other=twins[bill].row.place.row)
                calc.warning("possible_double_count", message, place=bill.row.place)
    if not several_meters:
        _check_overlaps(calc, [group[0] for _, group in sorted(by_span.items()) if not group[0].is_delivery])
        _check_deliveries(calc, [group[0] for group in by_span.values()])
    largest = max((bill.amount for bill in bills), default=0)
    for bill in bills:
        if -bill.amount > largest > 0:
            calc.warning("implausible_value", LARGE_CREDIT, place=bill.row.place)


def _firsts_alike(bills: Sequence[Bill]) -> dict[Bill, Bill]:
    """For each bill, the first that has all the same values: itself, if it repeats none."""
    firsts: dict[tuple[object, ...], Bill] = {}
    return {bill: firsts.setdefault(tuple(bill.row.scope.values.values()), bill) for bill in bills}


def _standing(bills: Sequence[Bill]) -> list[Bill]:
    """The bills with some fuel, less those that a credit cancels in full."""
    credits = Counter((bill.span, -bill.amount) for bill in bills if bill.is_credit)
    standing = []
    for bill in bills:
        if credits[bill.span, bill.amount]:
            credits[bill.span, bill.amount] -= 1
        elif bill.amount > 0:
            standing.append(bill)
    return standing


def _check_overlaps(calc: Calculation, in_order: Sequence[Bill]) -> None:
    furthest: Bill | None = None
    for bill in in_order:
        if furthest and (common := bill.span & furthest.span):
            is_reading_day = len(common) == 1 and min(len(bill.span), len(furthest.span)) > 1
            if not is_reading_day:
                message = OVERLAP.format(other=furthest.row.place.row, days=in_words([common]))
                _breach(calc, "periods_overlap", message, bill)
        if furthest is None or bill.span.last > furthest.span.last:
            furthest = bill


def _check_deliveries(calc: Calculation, bills: Sequence[Bill]) -> None:
    """A row that gives both its ends may already hold what was delivered between them."""
    periods = [bill for bill in bills if bill.start and bill.end and not bill.is_delivery][:_MOST_PERIODS_COMPARED]
    for bill in bills:
        day = Span(bill.span.first, bill.span.first)
        if bill.is_delivery and (period := next((each for each in periods if each.span & day), None)):
            _breach(calc, "periods_overlap", OVERLAP.format(other=period.row.place.row, days=in_words([day])), bill)


def _breach(calc: Calculation, code: str, message: Text, bill: Bill) -> None:
    calc.breach(code, Text.join([message, IF_TWO_METERS], " "), CONSUMPTION, bill.row.place)
    if not any(proposal.label == TWO_METERS for proposal in calc.result.proposals):
        calc.result.proposals.append(Proposal(code=code, label=TWO_METERS, inputs={"several_meters": "true"}))


def check_gaps(calc: Calculation, table: Rows[Any], meters: Sequence[Sequence[Bill]]) -> None:
    """A meter may begin or end during the year, but a hole in its own bills is a gap whatever the others cover."""
    year = Span.of_year(calc.year)
    charges = [[bill for bill in bills if not bill.is_credit and bill.span & year] for bills in meters]
    every = [bill for bills in charges for bill in bills]
    if every and all(bill.is_delivery for bill in every):
        return
    gaps = year.without(bill.span for bill in every)
    for spans in ([bill.span for bill in bills if not bill.is_delivery] for bills in charges):
        gaps += Span(min(spans).first, max(span.last for span in spans)).without(spans) if spans else []
    hint = None
    if all(bill.end is None for bill in every):
        hint = None if table.scope["dates_are"] else IF_OTHER_DATES
    elif any(len(gap) < MONTHLY.length and (gap.first == year.first or gap.last == year.last) for gap in gaps):
        hint = IF_ACROSS_NEW_YEAR
    check_year_covered(calc, year.without(gaps), table.scope["idle_periods"], CONSUMPTION, Place(table.table), hint)


def check_dates(calc: Calculation, bills: Sequence[Bill], dates_are: str | None) -> None:
    """`bills` are all those of one meter. Only New Year makes their dates matter to the total."""
    year, place = Span.of_year(calc.year), Place(AboutTheRows.fields()["dates_are"])
    burning = [bill for bill in bills if bill.amount > 0 and not bill.is_delivery]
    is_regular = len({day.day for bill in burning if (day := bill.end or bill.start)}) == 1
    for bill in burning:
        if bill.is_assumed and 0 < len(bill.span & year) < len(bill.span):
            tell = calc.warning if is_regular else calc.breach
            tell("bill_dates_unclear", ASSUMED.format(days=in_words([bill.span])), CONSUMPTION, bill.row.place)

    days = sorted({bill.start for bill in burning if bill.start and bill.end is None})
    of_year = [day for day in days if day.year == calc.year]
    if dates_are or len(of_year) < 2 or of_year[0] == year.first or all(map(is_month_end, of_year)):
        return
    if (of_year[1] - of_year[0]).days < MONTHLY.length / 2:
        return
    if near := [day for day in days if _borders_on(day, of_year)]:
        calc.error("bill_dates_unclear", WHICH_YEAR.format(day=near[0], year=calc.year), CONSUMPTION, place)
        propose_each_answer(calc, "bill_dates_unclear", AboutTheRows.fields()["dates_are"], bills[0].row.scope)
    elif of_year[0].day != 1:
        calc.warning("bill_dates_unclear", COUNTED_IN_FULL.format(year=calc.year), CONSUMPTION, place)


def _borders_on(day: date, of_year: Sequence[date]) -> bool:
    """Whether a row of another year comes about one period before the year's first, or after its last."""
    reach = 1.5 * (of_year[1] - of_year[0]).days
    return 0 < (of_year[0] - day).days <= reach or 0 < (day - of_year[-1]).days <= reach
