"""A process followed month by month: its grid, the months that it lacks, and its missing analyses."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Line,
    Month,
    Number,
    Place,
    Reading,
    Rows,
    Share,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.engine.inputs import R
from apps.protocols.engine.months import MONTHS
from apps.protocols.methods.shared.sampling import FREQUENCIES, check_frequency, day_of, with_replacements

BY_ANALOGY = Reading(
    "QC.1.6",
    Text(
        "QC.1.6 requires a replacement for any missing measurement, but spells it out for fuels only. A missing "
        "analysis of a process material is replaced in the same way, from the analyses next to it.",
        "QC.1.6 exige de remplacer toute mesure manquante, mais ne précise la manière que pour les combustibles. "
        "L’analyse manquante d’une matière de procédé est remplacée de la même façon, d’après les analyses voisines.",
    ),
)
SHARE_REPLACED = Equation(
    "",
    "QC.1.6",
    Text("Share of the quantity whose analysis is replaced", "Part de la quantité dont l’analyse est remplacée"),
    r"P = \frac{Q_r}{Q}",
    "",
    (BY_ANALOGY,),
)
GRID_HELP = Text(
    "Enter 0 as the quantity of a month with no activity. Leave a missing analysis blank: it is replaced from the "
    "months next to it.",
    "Inscrivez 0 comme quantité d’un mois sans activité. Laissez vide une analyse manquante : elle sera remplacée "
    "d’après les mois voisins.",
)
NO_ROW = Text(
    "Nothing is entered for: {periods}. Enter 0 where there was no activity.",
    "Rien n’est inscrit pour : {periods}. Inscrivez 0 s’il n’y a pas eu d’activité.",
)
ESTIMATED = Text("Some quantities are estimates: {how}", "Certaines quantités sont des estimations : {how}")
OF_ROW = Text("{label}: {row}", "{label} : {row}")
OVER_THE_WHOLE = Text(
    "The contents of one material add up to {percent}%, which is more than the whole.",
    "Les teneurs d’une même matière totalisent {percent} %, ce qui dépasse le tout.",
)
REPLACED = Text("Quantity with a replaced analysis", "Quantité dont l’analyse est remplacée")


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
    return Share(label, symbol, plausible=between(low, high), sampled=sampled, required=False, **options)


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
    entered = set(table.column("month"))
    check_periods(calc, table, [name for number, name in enumerate(MONTHS, 1) if number not in entered], citation)
    if how := table.scope["estimate"]:
        calc.warning("value_substituted", ESTIMATED.format(how=how), "QC.1.6 (1) b", Place(table.table))


def check_periods(calc: Calculation, table: Rows[R], absent: Sequence[Text], citation: str) -> None:
    if absent:
        calc.warning("periods_missing", NO_ROW.format(periods=Text.join(absent)), citation, Place(table.table))


def read_months(calc: Calculation, table: Rows[R], needs: Mapping[str, Sequence[str]], citation: str) -> list[R]:
    check_months(calc, table, citation)
    return with_analyses(calc, list(table), needs, citation)


def with_analyses(
    calc: Calculation,
    rows: Sequence[R],
    needs: Mapping[str, Sequence[str]],
    citation: str,
    frequencies: Mapping[str, tuple[str, str]] | None = None,
) -> list[R]:
    """The rows with some activity, in order of time, each with all its analyses.

    `needs` names every column of quantities, with the analyses that it calls for where it is not zero.
    `frequencies` gives an analysis a frequency and a citation in place of its field's and of `citation`.
    """
    active = sorted((row for row in rows if any(row.scope.values[name] for name in needs)), key=day_of)
    filled = {row: dict(row.scope.values) for row in active}
    for name in dict.fromkeys(name for names in needs.values() for name in names) if active else ():
        field = active[0].fields()[name]
        assert isinstance(field, Number)
        columns = [quantity for quantity in needs if name in needs[quantity]]
        amounts = {row: sum((row.scope.values[column] or ZERO for column in columns), ZERO) for row in active}
        rule = (frequencies or {}).get(name, (field.sampled, citation))
        found = _analysis_of_each(calc, rows, {row: amount for row, amount in amounts.items() if amount}, name, rule)
        for row, values in filled.items():
            # Where the quantity is zero, so is its product with any content.
            values[name] = found.get(row, values[name] or ZERO)
    return [type(row)(row.scope.within(values), row.place) for row, values in filled.items()]


def _analysis_of_each(
    calc: Calculation, rows: Sequence[R], needing: Mapping[R, Decimal], name: str, rule: tuple[str, str]
) -> dict[R, Decimal]:
    frequency, citation = rule
    interval_of = FREQUENCIES[frequency].interval_of
    analysed = [row for row in rows if row.scope.values[name] is not None]
    found: dict[R, Decimal] = {}
    for row in needing:
        peers = (
            [row] if row in analysed else [r for r in analysed if interval_of(day_of(r)) == interval_of(day_of(row))]
        )
        if peers:
            found[row] = sum((peer.scope.values[name] for peer in peers), ZERO) / len(peers)
    lacking = [row for row in needing if row not in found]
    if lacking:
        found |= zip(lacking, map(Decimal, with_replacements(calc, lacking, name, analysed)), strict=True)
        place = Place(lacking[0].place.field, None, lacking[0].fields()[name])
        check_frequency(calc, frequency, map(day_of, needing), map(day_of, analysed), citation, place)
        part = Value(sum((needing[row] for row in lacking), ZERO), "Q_r", REPLACED, "t")
        whole = Value(sum(needing.values(), ZERO), "Q", Text("Quantity in the year", "Quantité annuelle"), "t")
        share = calc.step(SHARE_REPLACED, part / whole, part, whole)
        calc.result.substituted_share = max(calc.result.substituted_share, Decimal(share))
    return found


def check_contents(calc: Calculation, row: Inputs, *names: str) -> None:
    """The contents that `names` hold are parts of one material."""
    total = sum((getattr(row, name) for name in names), ZERO)
    if total > 1:
        calc.error("invalid_input", OVER_THE_WHOLE.format(percent=total * 100), place=row.at(names[0]))


def report_each(calc: Calculation, equation: Equation, lines: Sequence[Line], citation: str) -> None:
    """Show a value for each period in the trace, and among the information to report."""
    if not lines:
        return
    each = Value(ZERO, equation.symbol, equation.title, equation.unit)
    calc.listing(equation, lines, each, equation.title)
    for line in lines:
        calc.report(citation, Value(line.result, each.symbol, each.label, each.unit), row=line.name())
