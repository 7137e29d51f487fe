"""The rules on a whole year and on missing analyses, applied to a table that is given as data."""

from apps.protocols.data_methods.symbols import DATES, NUMBERS
from apps.protocols.data_methods.values import is_entered
from apps.protocols.engine import Calculation, Inputs, Place, Rows, Text
from apps.protocols.engine.law import InputSpec
from apps.protocols.methods.shared.coverage import check_year_covered
from apps.protocols.methods.shared.doubts import check_repeats
from apps.protocols.methods.shared.intervals import Span
from apps.protocols.methods.shared.process_months import MonthlyAnalyses, check_months, warn_of_absent_months
from apps.protocols.methods.shared.streams import streams

IDLE_PERIODS = "idle_periods"
OTHER_YEAR = Text(
    "This date is not in {year}, and the method counts every row. Remove the row if it is of another report year.",
    "Cette date n’est pas en {year}, et la méthode compte toutes les lignes. Retirez la ligne si elle relève d’une "
    "autre année de déclaration.",
)


class Layout:
    """A table's keys, with what follows from its columns where they are left out."""

    def __init__(self, table: InputSpec) -> None:
        columns = {column.name: column for column in table.inputs}
        dated = columns[table.dated_by].type if table.dated_by in columns else ""
        self.is_monthly = dated == "month" and table.whole_year is not False
        self.is_daily = dated == "day" and table.whole_year is True
        self.analyses = [name for name, column in columns.items() if dated and column.sampled]

        names = [name for name, column in columns.items() if _tells_rows_apart(column)]
        self.unique = tuple(table.unique or ([table.dated_by, *names] if dated == "month" else []))
        self.stream = next((name for name in self.unique if name in names), "")

        named = [name for analysis in self.analyses for name in columns[analysis].quantities]
        amounts = [name for name, column in columns.items() if _is_an_amount(column)]
        follows_the_year = self.is_monthly or self.is_daily or self.analyses
        self.idle_if_zero = tuple(table.idle_if_zero or (table.quantities or amounts if follows_the_year else []))
        # Where the author did not say what makes a row idle, a figure in one of these must not be dropped with it.
        is_inferred = self.idle_if_zero and not (table.idle_if_zero or table.quantities)
        self.other_amounts = [name for name, column in columns.items() if is_inferred and _may_be_an_amount(column)]
        quantities = table.quantities or [*self.idle_if_zero, *named] if self.analyses or table.quantities else []
        # Each column of quantities, with the analyses that it calls for.
        self.needs = {
            quantity: [name for name in self.analyses if quantity in (columns[name].quantities or self.idle_if_zero)]
            for quantity in quantities
        }


def _tells_rows_apart(column: InputSpec) -> bool:
    return column.type in ("choice", "gas", "fuel") or (column.type == "words" and not column.optional)


def _may_be_an_amount(column: InputSpec) -> bool:
    return column.type == NUMBERS[0] and not (column.sampled or column.factor or column.with_source or column.positive)


def _is_an_amount(column: InputSpec) -> bool:
    return _may_be_an_amount(column) and not (column.optional or column.otherwise) and column.default is None


def counted_rows(calc: Calculation, x: Inputs, table: InputSpec, citation: str) -> list[Inputs]:
    """The rows that a sum takes: those with some activity, each with all its analyses."""
    rows: Rows[Inputs] = x.scope.values[table.name]
    layout, citation = Layout(table), table.citation or citation
    if not len(rows):
        return []
    if layout.is_monthly:
        check_months(calc, rows, citation)
    elif layout.is_daily:
        days = [Span(day, day) for day in rows.column(table.dated_by)]
        check_year_covered(calc, days, x.scope.values[IDLE_PERIODS], citation, Place(rows.table))
    elif table.whole_year is None and any(each.name == each.type == "month" for each in table.inputs[:1]):
        warn_of_absent_months(calc, rows, citation)
        check_repeats(calc, rows.active())
    elif table.whole_year is None and not table.dated_by and table.inputs[0].type in DATES:
        _ask_about_other_years(calc, rows, table.inputs[0].name)
    idle = [row for row in rows if rows.table.is_idle(row.scope)] if layout.other_amounts else []
    kept = [row for row in idle if any(_has_a_figure(row, name) for name in layout.other_amounts)]
    if not layout.needs:
        return [*rows.active(), *kept]
    analyses, every = MonthlyAnalyses(calc), list(rows)
    groups = streams(every, layout.stream) if layout.stream else [every]
    completed = [row for group in groups for row in analyses.complete(group, layout.needs, citation)]
    analyses.check_share(Place(rows.table))
    numbers = {row.place.row for row in completed}
    return [*completed, *(row for row in kept if row.place.row not in numbers)]


def _has_a_figure(row: Inputs, name: str) -> bool:
    stored = row.scope.values[name]
    return bool(stored) and is_entered(row.fields()[name], stored, row.scope)


def _ask_about_other_years(calc: Calculation, rows: Rows[Inputs], column: str) -> None:
    """A table that begins with a date is likely a log, whose author left out `dated_by`."""
    for row in rows:
        if (day := row.scope.values[column]) and day.year != calc.year:
            calc.warning("implausible_value", OTHER_YEAR.format(year=calc.year), place=row.at(column))
