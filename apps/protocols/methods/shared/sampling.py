"""How often a value was sampled, and what replaces a missing one (QC.1.5.6, QC.1.6)."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from apps.protocols.engine import ZERO, Calculation, Equation, Inputs, Line, Place, Reading, Text, Value
from apps.protocols.greenhouse.result import without_residue


@dataclass(frozen=True)
class Frequency:
    label: Text
    interval_of: Callable[[date], object]


FREQUENCIES = {
    "daily": Frequency(Text("each day", "chaque jour"), lambda day: day),
    "weekly": Frequency(Text("each week", "chaque semaine"), lambda day: min((day.timetuple().tm_yday - 1) // 7, 51)),
    "monthly": Frequency(Text("each month", "chaque mois"), lambda day: day.month),
    "quarterly": Frequency(Text("each quarter", "chaque trimestre"), lambda day: (day.month - 1) // 3),
    "semiannual": Frequency(Text("each half-year", "chaque semestre"), lambda day: (day.month - 1) // 6),
    "annual": Frequency(Text("each year", "chaque année"), lambda day: day.year),
}

REPLACEMENT = Equation(
    "",
    "QC.1.6 (1) a",
    Text("Replacement of missing values", "Remplacement des données manquantes"),
    r"x = \frac{x_{−1} + x_{+1}}{2}",
    "",
)
SHARE_SAMPLED = Equation(
    "",
    "QC.1.5.6",
    Text("Share of the fuel that has its analysis", "Part du combustible qui a son analyse"),
    r"P = \frac{Q_a}{Q}",
    "",
    (
        Reading(
            "QC.1.5.6",
            Text(
                "The 80% is read as the share of the fuel quantity that has its analysis.",
                "Les 80 % s’entendent de la part de la quantité de combustible qui a son analyse.",
            ),
        ),
    ),
)
SUBSTITUTED = Text(
    "Missing, and replaced by {value} from the analyses next to it.",
    "Donnée manquante, remplacée par {value} d’après les analyses voisines.",
)
UNVERIFIABLE = Text(
    "Only {share}% of the fuel has its analysis, less than the {least}% required. This source must be held "
    "unverifiable.",
    "Seulement {share} % du combustible a son analyse, soit moins que les {least} % exigés. Cette source doit être "
    "tenue pour invérifiable.",
)
TOO_FEW = Text(
    "A sample is required {frequency} of operation. Periods without one: {missing} of {needed}.",
    "Un échantillon est requis {frequency} d’exploitation. Périodes qui n’en ont pas : {missing} sur {needed}.",
)


def with_replacements(
    calc: Calculation, rows: Sequence[Inputs], name: str, analysed: Iterable[Inputs] = ()
) -> list[Value]:
    """Each row's value of `name`; a missing one takes the mean of its neighbours in time, or the only neighbour.

    `analysed` holds other rows whose analyses count, such as those of idle periods.
    """
    by_day: dict[date, dict[Decimal, Value]] = {}
    for row in [*rows, *analysed]:
        if (value := getattr(row, name)) is not None:
            by_day.setdefault(day_of(row), {})[Decimal(value)] = value
    if not by_day:
        return [row.need(name) for row in rows]
    like = next(iter(by_day[min(by_day)].values()))
    days, values, lines = sorted(by_day), [], []
    for row in rows:
        value = getattr(row, name)
        if value is None:
            after = bisect_right(days, day_of(row))
            sides = [
                ("x_{−1}", Text("Before", "Avant"), days[max(after - 1, 0) : after]),
                ("x_{+1}", Text("After", "Après"), days[after : after + 1]),
            ]
            near = [
                _mean(list(by_day[day].values())).called(symbol, label)
                for symbol, label, found in sides
                for day in found
            ]
            value = _mean(near).called(like.symbol, like.label)
            lines.append(Line(row, value, *near))
            calc.warning("value_substituted", SUBSTITUTED.format(value=value), "QC.1.6", row.at(name))
        values.append(value)
    if lines:
        label = Text("Periods with a replaced value: {what}", "Périodes dont une donnée est remplacée : {what}")
        calc.listing(REPLACEMENT, lines, like, label.format(what=like.label))
    return values


def check_share_sampled(calc: Calculation, analysed: Decimal, total: Value, place: Place) -> None:
    if not total or analysed == total:
        return
    least = calc.edition.parameter("qc1.least_share_sampled")
    with_analysis = Value(analysed, "Q_a", Text("Fuel with its analysis", "Combustible ayant son analyse"), total.unit)
    share = calc.step(SHARE_SAMPLED, analysed / total, with_analysis, total.called("Q"))
    calc.result.substituted_share = max(calc.result.substituted_share, 1 - share)
    if without_residue(share) < least:
        percent = (without_residue(share) * 100).quantize(Decimal("0.1"), "ROUND_DOWN")
        calc.breach("source_unverifiable", UNVERIFIABLE.format(share=percent, least=least * 100), "QC.1.5.6", place)


def check_frequency(
    calc: Calculation, frequency: str, operating: Iterable[date], sampled: Iterable[date], citation: str, place: Place
) -> None:
    """Warn unless each interval with a day of operation has a sample."""
    rule = FREQUENCIES[frequency]
    needed = set(map(rule.interval_of, operating))
    if missing := needed - set(map(rule.interval_of, sampled)):
        message = TOO_FEW.format(frequency=rule.label, missing=len(missing), needed=len(needed))
        calc.warning("too_few_samples", message, citation, place)


def operating_days(year: int, starts: Iterable[date], active_starts: Iterable[date]) -> list[date]:
    """A period runs from its start to the next one's, or to the end of the year."""
    bounds, active = [*sorted(set(starts)), date(year + 1, 1, 1)], set(active_starts)
    spans = [(start, end) for start, end in pairwise(bounds) if start in active]
    return [start + timedelta(offset) for start, end in spans for offset in range((end - start).days)]


def day_of(row: Inputs) -> date:
    return row.row_day() or date.min


def _mean(values: list[Value]) -> Value:
    return Value(sum(values, ZERO) / len(values), values[0].symbol, values[0].label, values[0].unit)
