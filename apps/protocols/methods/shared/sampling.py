"""How often a value was sampled, and what replaces a missing one (QC.1.5.6, QC.1.6)."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Place,
    RowValues,
    Text,
    Value,
)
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

# For what is sampled by the lot, such as coal: each row is an interval of its own.
EACH_DELIVERY = "each_delivery"

BY_INTERVAL = Interpretation(
    "QC.1.5.1, QC.1.5.6",
    Text(
        "Sampling is judged by the intervals that the regulation requires, not by rows. An interval’s only analysis "
        "stands for all its rows; among several, a blank takes the mean of its neighbours, which may be of the year "
        "before or after. The 80% is the share of the quantity that falls in intervals with an analysis, a row that "
        "spans several being spread by days.",
        "L’échantillonnage s’apprécie selon les intervalles qu’exige le règlement, non selon les lignes. L’unique "
        "analyse d’un intervalle vaut pour toutes ses lignes; s’il y en a plusieurs, une case vide prend la moyenne de "
        "ses voisines, qui peuvent être de l’année précédente ou suivante. Les 80 % s’entendent de la part de la "
        "quantité qui tombe dans des intervalles ayant une analyse, une ligne qui en couvre plusieurs étant répartie "
        "selon les jours.",
    ),
)
OF_THE_INTERVAL = Equation(
    "",
    "QC.1.5.6",
    Text("Analysis of the sampling period", "Analyse de la période d’échantillonnage"),
    "x_i = x",
    "",
    (BY_INTERVAL,),
)
REPLACEMENT = Equation(
    "",
    "QC.1.6 (1) a",
    Text("Replacement of missing values", "Remplacement des données manquantes"),
    "x = (x_{−1} + x_{+1}) / 2",
    "",
)
BY_ONLY_NEIGHBOUR = Equation("", REPLACEMENT.citation, REPLACEMENT.title, "x = x_v", "")
SHARE_SAMPLED = Equation(
    "",
    "QC.1.5.6",
    Text("Share of the fuel that has its analysis", "Part du combustible qui a son analyse"),
    "P = Q_a / Q",
    "",
    (BY_INTERVAL,),
)
SAMPLING_EQUATIONS = (OF_THE_INTERVAL, REPLACEMENT, BY_ONLY_NEIGHBOUR, SHARE_SAMPLED)

TAKEN = Text("Rows that take their period’s analysis: {what}", "Lignes qui prennent l’analyse de leur période : {what}")
REPLACED = Text("Periods with a replaced value: {what}", "Périodes dont une donnée est remplacée : {what}")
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
_BEFORE, _AFTER = Text("Before", "Avant"), Text("After", "Après")
_NEAREST = Text("The only neighbouring analysis", "Seule analyse voisine")
_AT_EACH_DELIVERY = Text("at each delivery", "à chaque livraison")
TOO_FEW = Text(
    "A sample is required {frequency}. Periods of operation without one: {missing} of {needed}.",
    "Un échantillon est requis {frequency}. Périodes d’exploitation qui n’en ont pas : {missing} sur {needed}.",
)


def day_of(row: Inputs) -> date:
    return row.row_day() or date.min


class Sampling:
    """Completes one source's analyses, and keeps count of the days that lie in an interval with none.

    `days` gives the days over which a row's quantity is spread, in order; its analysis is dated by the first. A row
    that it leaves out has its own date alone. Only a table's rows can be sampled, since they are told apart by place.
    """

    def __init__(self, calc: Calculation, days: Mapping[Place, Sequence[date]] | None = None) -> None:
        self.calc = calc
        self._days = days or {}
        self._unsampled: dict[Place, set[date]] = defaultdict(set)

    def complete(
        self, rows: Sequence[Inputs], stream: Iterable[Inputs], name: str, frequency: str, citation: str = ""
    ) -> list[Value]:
        """The value of `name` for each of `rows`. `stream` also holds the idle rows and those of other years.

        `citation` is the rule that requires the analysis. With none, a blank is filled but no interval is held to lack.
        """
        analysed = [row for row in [*rows, *stream] if row.scope.values.get(name) is not None]
        # An analysis written on several rows of one day counts once.
        samples: dict[object, dict[tuple[date, Decimal], Value]] = defaultdict(dict)
        for row in analysed:
            day, value = self._day_of(row), getattr(row, name)
            samples[self._interval(frequency, row, day)][day, value] = value

        values: dict[Place, Value] = {}
        taken = []
        for row in rows:
            of_interval = list(samples.get(self._interval(frequency, row, self._day_of(row)), {}).values())
            if row.scope.values.get(name) is not None:
                values[row.place] = getattr(row, name)
            elif len(of_interval) == 1:
                values[row.place] = of_interval[0]
                taken.append(RowValues(row, x=of_interval[0]))
        if taken:
            like = values[next(row.place for row in rows if row.place in values)]
            _list(self.calc, OF_THE_INTERVAL, taken, like, TAKEN)
        if blank := [row for row in rows if row.place not in values]:
            found = with_replacements(self.calc, blank, name, analysed, self._day_of)
            values |= {row.place: value for row, value in zip(blank, found, strict=True)}
        if rows and citation:
            self._count_unsampled(rows, name, frequency, citation, set(samples))
        return [values[row.place] for row in rows]

    def lacking(self, rows: Iterable[Inputs], stream: Iterable[Inputs], name: str, frequency: str) -> set[object]:
        """The intervals in which `rows` have a day and `stream` has no analysis."""
        analysed = (row for row in stream if row.scope.values.get(name) is not None)
        needed = {self._interval(frequency, row, day) for row in rows for day in self._days_of(row)}
        return needed - {self._interval(frequency, row, self._day_of(row)) for row in analysed}

    def sampled_part(self, amounts: Iterable[tuple[Inputs, Decimal]]) -> Decimal:
        """Of the rows' amounts, what falls in intervals that have every required analysis."""
        return sum(
            (amount - amount * len(self._unsampled[row.place]) / len(self._days_of(row)) for row, amount in amounts),
            ZERO,
        )

    def _count_unsampled(
        self, rows: Sequence[Inputs], name: str, frequency: str, citation: str, sampled: set[object]
    ) -> None:
        needed = set()
        for row in rows:
            for day in self._days_of(row):
                needed.add(interval := self._interval(frequency, row, day))
                if interval not in sampled:
                    self._unsampled[row.place].add(day)
        if missing := needed - sampled:
            label = _AT_EACH_DELIVERY if frequency == EACH_DELIVERY else FREQUENCIES[frequency].label
            message = TOO_FEW.format(frequency=label, missing=len(missing), needed=len(needed))
            self.calc.warning(
                "too_few_samples", message, citation, Place(rows[0].place.field).of(rows[0].fields()[name])
            )

    def _days_of(self, row: Inputs) -> Sequence[date]:
        return self._days.get(row.place) or [day_of(row)]

    def _day_of(self, row: Inputs) -> date:
        return self._days_of(row)[0]

    @staticmethod
    def _interval(frequency: str, row: Inputs, day: date) -> object:
        return row.place if frequency == EACH_DELIVERY else (day.year, FREQUENCIES[frequency].interval_of(day))


def with_replacements(
    calc: Calculation,
    rows: Sequence[Inputs],
    name: str,
    analysed: Iterable[Inputs] = (),
    dated: Callable[[Inputs], date] = day_of,
) -> list[Value]:
    """Each row's value of `name`; a missing one takes the mean of its neighbours in time, or the only neighbour.

    `analysed` holds other rows whose analyses count, such as those of idle periods or of the year before or after.
    """
    by_day: dict[date, dict[Decimal, Value]] = {}
    for row in [*rows, *analysed]:
        day = dated(row)
        if (value := getattr(row, name)) is not None and (day == date.min or abs(day.year - calc.year) <= 1):
            by_day.setdefault(day, {})[Decimal(value)] = value
    if not by_day:
        return [row.need(name) for row in rows]
    like = next(iter(by_day[min(by_day)].values()))
    days, values = sorted(by_day), [getattr(row, name) for row in rows]
    blank: dict[Equation, dict[int, RowValues]] = {REPLACEMENT: {}, BY_ONLY_NEIGHBOUR: {}}
    for index, row in enumerate(rows):
        if values[index] is None:
            after = bisect_right(days, dated(row))
            near = [_mean([*by_day[day].values()]) for day in days[max(after - 1, 0) : after + 1]]
            if len(near) == 1:
                blank[BY_ONLY_NEIGHBOUR][index] = RowValues(row, near[0].called("x_v", _NEAREST))
            else:
                sides = near[0].called("x_{−1}", _BEFORE), near[1].called("x_{+1}", _AFTER)
                blank[REPLACEMENT][index] = RowValues(row, *sides)
    replaced: dict[int, Value] = {}
    for equation, given in blank.items():
        replaced |= zip(given, _list(calc, equation, [*given.values()], like, REPLACED), strict=True)
    for index, value in sorted(replaced.items()):
        calc.warning("value_substituted", SUBSTITUTED.format(value=value), "QC.1.6", rows[index].at(name))
        values[index] = value
    return values


def check_share_sampled(calc: Calculation, analysed: Decimal, total: Value, place: Place) -> None:
    if not total or analysed == total:
        return
    least = calc.edition.parameter("qc1.least_share_sampled")
    with_analysis = Value(analysed, "Q_a", Text("Fuel with its analysis", "Combustible ayant son analyse"), total.unit)
    share = calc.apply(SHARE_SAMPLED, with_analysis, total.called("Q"))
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


def _list(calc: Calculation, equation: Equation, rows: list[RowValues], like: Value, title: Text) -> list[Value]:
    label = title.format(what=like.label)
    return calc.apply_each(equation, rows, label=label, each=like.label, symbol=like.symbol, unit=like.unit)


def _mean(values: list[Value]) -> Value:
    return Value(sum(values, ZERO) / len(values), values[0].symbol, values[0].label, values[0].unit)
