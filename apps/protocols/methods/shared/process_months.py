"""A process followed month by month: its grid, the months that it lacks, and its missing analyses."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Month,
    Number,
    Place,
    Rows,
    RowValues,
    Share,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.engine.inputs import R
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.analyses import check_share_replaced, complete_analysis, unsampled_part
from apps.protocols.methods.shared.coverage import MARK_AS_IDLE
from apps.protocols.methods.shared.process_days import of_stream
from apps.protocols.methods.shared.sampling import Sampling, day_of
from apps.protocols.methods.shared.streams import streams
from apps.protocols.values import bare

GRID_HELP = Text(
    "Enter 0 as the quantity of a month with no activity. Leave a missing analysis blank: it is replaced from the "
    "months next to it.",
    "Saisissez 0 comme quantité d’un mois sans activité. Laissez vide une analyse manquante : elle sera remplacée "
    "d’après les mois voisins.",
)
NO_ROW = Text(
    "These periods have no row: {periods}. Add the missing rows, or enter 0 where there was no activity.",
    "Ces périodes n’ont pas de ligne : {periods}. Ajoutez les lignes manquantes, ou saisissez 0 s’il n’y a pas "
    "eu d’activité.",
)
ESTIMATED = Text("Some quantities are estimates: {how}", "Certaines quantités sont des estimations : {how}")
OF_ROW = Text("{label}: {row}", "{label} : {row}")
OVER_THE_WHOLE = Text(
    "The contents of one material add up to {percent}%, which is more than the whole.",
    "Les teneurs d’une même matière totalisent {percent} %, ce qui dépasse le tout.",
)
IN_THE_YEAR = Text("Quantity in the year", "Quantité annuelle")
_MONTHS = {str(number): name for number, name in enumerate(MONTHS, 1)}


class Monthly(Inputs):
    month = Month()


def month_grid(
    row: type[R], *idle_if_zero: str, one_for_each: tuple[str, ...] = (), help: Text = GRID_HELP, **options: Any
) -> Table[R]:
    """`one_for_each` names the columns that tell one grid of twelve months from another."""
    label = Text("Monthly data", "Données mensuelles")
    return Table(
        label, row, dated_by="month", unique=("month", *one_for_each), idle_if_zero=idle_if_zero, help=help, **options
    )


def analysis_field(label: Text, symbol: str, low: str, high: str, sampled: str = "monthly", **options: Any) -> Share:
    """It may be blank as entered, and has a value in every row that `with_analyses` gives."""
    usual = between(low, high)
    return Share(label, symbol, plausible=usual, sampled=sampled, required=False, needed=True, by="mass", **options)


def estimates_field() -> Words:
    return Words(
        Text(
            "If quantities are estimates, which ones and how they were made",
            "Si des quantités sont estimées, lesquelles et selon quel mode",
        ),
        long=True,
        section=Text("Missing data", "Données manquantes"),
    )


def check_months(calc: Calculation, table: Rows[R], citation: str) -> None:
    check_periods(calc, table, _MONTHS, citation)
    if how := table.scope["estimate"]:
        calc.warning("value_substituted", ESTIMATED.format(how=how), "QC.1.6 (1) b", Place(table.table))


def check_periods(calc: Calculation, table: Rows[R], periods: Mapping[str, Text], citation: str) -> None:
    """Each stream has a row for each of `periods`, or a breach, with the rows of zeros that would mark it as idle.

    The table's first `unique` column holds the period, and its second, if any, the stream.
    """
    column, *named_by = table.table.unique
    rows = list(table)
    groups = streams(rows, named_by[0]) if named_by else [rows]
    # A row of zero that names no stream stops them all.
    stopped = [row for row in rows if named_by and not row.scope[named_by[0]]]
    running = [group for group in groups if not all(table.table.is_idle(row.scope) for row in group)]
    absences, marks = [], []
    for group in running or [rows]:
        entered = {str(row.scope[column]) for row in [*group, *stopped]}
        if absent := [key for key in periods if key not in entered]:
            stream = {name: group[0].scope[name] for name in named_by if group[0].scope[name]}
            name = group[0].in_words(named_by[0]) if len(running) > 1 else ""
            absences.append(of_stream(name, Text.join(periods[key] for key in absent)))
            marks += [{column: key, **stream, **dict.fromkeys(table.table.idle_if_zero, "0")} for key in absent]
    if not absences:
        return
    listed = Text.join(absences, "; ")
    calc.breach("year_not_covered", NO_ROW.format(periods=listed), citation, Place(table.table))
    # Rows cannot be added to a file.
    if table.origin is None:
        label, name = MARK_AS_IDLE.format(spans=listed), table.table.name
        answer = "" if name == "months" else name
        label = Text.join([table.table.label, label], ". ") if answer else label
        calc.result.proposals.append(
            Proposal(code="year_not_covered", label=label, table=name, rows=marks, answer=answer)
        )


def warn_of_absent_months(calc: Calculation, table: Rows[R], citation: str) -> None:
    """For a grid that is reported, but enters no total."""
    entered = {str(month) for month in table.column("month")}
    if absent := [name for key, name in _MONTHS.items() if key not in entered]:
        calc.warning("periods_missing", NO_ROW.format(periods=Text.join(absent)), citation, Place(table.table))


def read_months(calc: Calculation, table: Rows[R], needs: Mapping[str, Sequence[str]], citation: str) -> list[R]:
    check_months(calc, table, citation)
    analyses = MonthlyAnalyses(calc)
    rows = analyses.complete(list(table), needs, citation)
    analyses.check_share(Place(table.table))
    return rows


class MonthlyAnalyses:
    """Completes the analyses of a source's streams, and counts the tonnes of each column that lacked one."""

    def __init__(self, calc: Calculation) -> None:
        self.calc = calc
        self._tonnes: dict[str, Decimal] = defaultdict(Decimal)
        self._unsampled: dict[str, Decimal] = defaultdict(Decimal)

    def complete(
        self,
        rows: Sequence[R],
        needs: Mapping[str, Sequence[str]],
        citation: str,
        frequencies: Mapping[str, tuple[str, str]] | None = None,
    ) -> list[R]:
        """One stream's rows with some activity, in order of time, each with all its analyses.

        `needs` names every column of quantities, with the analyses that it calls for where it is not zero.
        `frequencies` gives an analysis a frequency and a citation in place of its field's and of `citation`.
        """
        active = sorted((row for row in rows if any(row.scope.values[name] for name in needs)), key=day_of)
        filled: dict[Inputs, dict[str, Any]] = {row: dict(row.scope.values) for row in active}
        # Quantities that call for the same analyses are parts of one material.
        for names in dict.fromkeys(map(tuple, needs.values())) if active else ():
            columns = [column for column in needs if tuple(needs[column]) == names]
            amounts: dict[Inputs, Decimal] = {
                row: amount for row in active if (amount := sum((row.scope[name] or ZERO for name in columns), ZERO))
            }
            sampling = Sampling(self.calc)
            for name in names:
                field = active[0].fields()[name]
                assert isinstance(field, Number)
                rule = (frequencies or {}).get(name, (field.sampled, citation))
                found = dict(zip(amounts, complete_analysis(sampling, [*amounts], rows, name, *rule), strict=True))
                for row, values in filled.items():
                    # Where the quantity is zero, so is its product with any content.
                    values[name] = bare(found.get(row, values[name] or ZERO))
            self._tonnes[columns[0]] += sum(amounts.values(), ZERO)
            self._unsampled[columns[0]] += unsampled_part(sampling, amounts)
        return [type(row)(row.scope.within(filled[row]), row.place) for row in active]

    def check_share(self, place: Place) -> None:
        """Against the largest quantity, so that a little dust with no analysis does not condemn a kiln."""
        whole = Value(max(self._tonnes.values(), default=ZERO), "Q", IN_THE_YEAR, "t")
        check_share_replaced(self.calc, max(self._unsampled.values(), default=ZERO), whole, place)


def check_contents(calc: Calculation, row: Inputs, *names: str) -> None:
    """The contents that `names` hold are parts of one material."""
    total = sum((getattr(row, name) for name in names), ZERO)
    if total > 1:
        calc.error("invalid_input", OVER_THE_WHOLE.format(percent=total * 100), place=row.at(names[0]))


def report_each(calc: Calculation, equation: Equation, rows: Mapping[R, Sequence[Value]], item: str) -> dict[R, Value]:
    """Apply the equation to each period's values, and put each result among the information to report."""
    results = calc.apply_each(equation, [RowValues(row, *values) for row, values in rows.items()])
    by_row = dict(zip(rows, results, strict=True))
    for row, result in by_row.items():
        calc.report(item, result, row=row.row_name())
    return by_row
