"""Dated rows whose quantities are measured more often than their analyses, for one or several streams."""

from calendar import isleap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from apps.common.folding import fold
from apps.protocols.engine import ZERO, Calculation, Equation, Inputs, Line, Number, Place, Reading, Text, Value
from apps.protocols.engine.inputs import R
from apps.protocols.methods.shared.sampling import (
    FREQUENCIES,
    REPLACEMENT,
    SHARE_SAMPLED,
    check_frequency,
    check_share_sampled,
    day_of,
    with_replacements,
)

HOLDS_FOR_ITS_PERIOD = Reading(
    "QC.1.5.6, QC.1.6",
    Text(
        "An analysis holds for the whole day, week or month for which it is required. Where that period has none, the "
        "missing-data rules of QC.1 apply, since the protocol has none of its own.",
        "Une analyse vaut pour toute la journée, la semaine ou le mois pour lequel elle est exigée. Si cette période "
        "n’en a aucune, les règles de QC.1 sur les données manquantes s’appliquent, le protocole n’en ayant pas.",
    ),
)
OF_THE_PERIOD = Equation(
    "",
    "QC.1.5.6",
    Text("Analysis of the sampling period", "Analyse de la période d’échantillonnage"),
    r"x = \sum_{i=1}^{n} \frac{x_i}{n}",
    "",
    (HOLDS_FOR_ITS_PERIOD,),
)
ANALYSIS_EQUATIONS = (OF_THE_PERIOD, REPLACEMENT, SHARE_SAMPLED)

TAKEN = Text("Rows that take their period’s analysis: {what}", "Lignes qui prennent l’analyse de leur période : {what}")
ROWS_ABSENT = Text(
    "A measurement is required {frequency}, and the table has {listed} of the {needed} expected. The others count as "
    "no operation. If that is so, give them a row with zero, or give the number of days of operation.",
    "Une mesure est requise {frequency}, et le tableau en compte {listed} sur {needed}. Les autres comptent comme un "
    "arrêt. Si c’est le cas, donnez-leur une ligne à zéro ou indiquez le nombre de jours d’exploitation.",
)


def operating_days_field() -> Number:
    return Number(
        Text("Days of operation in the year", "Jours d’exploitation dans l’année"),
        "n",
        whole=True,
        maximum=lambda scope: Decimal(days_in(scope.year)),
        help=Text(
            "Needed only if the table leaves out the days of stoppage.",
            "Nécessaire seulement si le tableau omet les jours d’arrêt.",
        ),
    )


def days_in(year: int) -> int:
    return 365 + isleap(year)


def streams(rows: Iterable[R], name: str) -> list[list[R]]:
    """The rows by the name in one column, whatever its case or accents, each stream in order of time."""
    found: dict[str, list[R]] = defaultdict(list)
    for row in rows:
        found[fold(row.scope[name] or "")].append(row)
    return [sorted(found[key], key=day_of) for key in sorted(found)]


class Sampling:
    """Completes the analyses of one source, and keeps count of the rows that needed a replacement."""

    def __init__(self, calc: Calculation) -> None:
        self.calc = calc
        self.replaced: set[Place] = set()

    def complete(
        self, rows: Sequence[Inputs], stream: Sequence[Inputs], name: str, frequency: str, citation: str
    ) -> list[Value]:
        """The value of `name` for each of `rows`. `stream` also holds the idle rows, whose analyses count."""
        values: list[Value | None] = [getattr(row, name) for row in rows]
        blank = [index for index, value in enumerate(values) if value is None]
        if blank:
            interval_of = FREQUENCIES[frequency].interval_of
            means = _means_by_interval(stream, name, frequency)
            taken = {index: means[key] for index in blank if (key := interval_of(day_of(rows[index]))) in means}
            if taken:
                like = next(iter(taken.values()))
                lines = [Line(rows[index], value) for index, value in taken.items()]
                self.calc.listing(OF_THE_PERIOD, lines, like, TAKEN.format(what=like.label))
            missing = [index for index in blank if index not in taken]
            if missing:
                found = with_replacements(self.calc, [rows[index] for index in missing], name, stream)
                taken |= dict(zip(missing, found, strict=True))
                self.calc.trace[-1].notes.append(HOLDS_FOR_ITS_PERIOD)
                self.replaced |= {rows[index].place for index in missing}
                sampled = [day_of(row) for row in stream if row.scope.values.get(name) is not None]
                column = Place(rows[0].place.field).of(rows[0].fields()[name])
                check_frequency(self.calc, frequency, map(day_of, rows), sampled, citation, column)
            values = [taken.get(index, value) for index, value in enumerate(values)]
        return [value for value in values if value is not None]

    def check_share(self, amounts: Sequence[tuple[Inputs, Decimal]], like: Value, place: Place) -> None:
        """QC.1.5.6, from each row's amount, which is in the unit of `like`."""
        total = sum((amount for _, amount in amounts), ZERO)
        analysed = sum((amount for row, amount in amounts if row.place not in self.replaced), ZERO)
        check_share_sampled(self.calc, analysed, Value(total, "Q", like.label, like.unit), place)


def _means_by_interval(stream: Sequence[Inputs], name: str, frequency: str) -> dict[object, Value]:
    # An analysis written on several rows of one day counts once.
    samples = {(day_of(row), value): value for row in stream if (value := getattr(row, name)) is not None}
    found: dict[object, list[Value]] = defaultdict(list)
    for (day, _), value in samples.items():
        found[FREQUENCIES[frequency].interval_of(day)].append(value)
    return {
        interval: Value(sum(values, ZERO) / len(values), values[0].symbol, values[0].label, values[0].unit)
        for interval, values in found.items()
    }


def check_rows_cover_year(
    calc: Calculation,
    rows: Iterable[Inputs],
    operating_days: Decimal | None,
    frequency: str,
    citation: str,
    place: Place,
) -> None:
    """A day with no row adds nothing, which must not pass in silence. `frequency` is daily or weekly."""
    rule = FREQUENCIES[frequency]
    days = days_in(calc.year) if operating_days is None else int(operating_days)
    needed = days if frequency == "daily" else days // 7
    listed = len({rule.interval_of(day_of(row)) for row in rows})
    if listed < needed:
        calc.warning(
            "rows_absent", ROWS_ABSENT.format(frequency=rule.label, listed=listed, needed=needed), citation, place
        )


def check_sampled_this_year(calc: Calculation, x: Inputs, name: str, citation: str) -> None:
    """For what is measured once a year, from the date in the field `name`."""
    day = getattr(x, name)
    if day is None:
        undated = Text("Give the date of this year’s measurement.", "Indiquez la date de la mesure de l’année.")
        calc.warning("detail_missing", undated, citation, x.at(name))
    else:
        check_frequency(calc, "annual", [date(calc.year, 1, 1)], [day], citation, x.at(name))
