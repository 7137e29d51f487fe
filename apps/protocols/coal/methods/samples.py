"""Sampling periods: their weighted average, their frequency (section 27) and missing analyses (section 28)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from apps.protocols.coal import interpretations
from apps.protocols.coal.days import ONE_DAY, days_from, months_after, year_end, year_start
from apps.protocols.coal.methods.cited import Cited
from apps.protocols.coal.methods.fuels import QUANTITY, kind_of, state_of, temperature_of, unit_of
from apps.protocols.engine import (
    Calculation,
    Day,
    Equation,
    Inputs,
    Number,
    Place,
    Rows,
    RowValues,
    Table,
    Text,
    Value,
)
from apps.protocols.engine.results import Series
from apps.protocols.methods.shared.sampling import FREQUENCIES, check_frequency, with_replacements

OVERLAP = Text(
    "It must fall between the period’s first day and the next period.",
    "Il doit se situer entre le premier jour de la période et la période suivante.",
)
NOT_WEEKLY = Text(
    "Coal must be sampled weekly: one composite sample for each week in which the unit produces electricity. Periods "
    "that are longer or have no sample: {count}.",
    "Le charbon doit être échantillonné chaque semaine : un échantillon composite pour chaque semaine où le groupe "
    "produit de l’électricité. Périodes plus longues ou sans échantillon : {count}.",
)
NOT_TWICE = Text(
    "Natural gas must be sampled twice a year, at least {months} months apart.",
    "Le gaz naturel doit être échantillonné deux fois par année, à au moins {months} mois d’intervalle.",
)
TOO_CLOSE = Text(
    "Quarterly samples must be at least {months} month apart.",
    "Les échantillons trimestriels doivent être prélevés à au moins {months} mois d’intervalle.",
)


class SamplingPeriod(Inputs):
    start = Day(Text("First day", "Premier jour"), aliases=("date", "début"))
    end = Day(Text("Last day", "Dernier jour"), aliases=("fin",)).optional()
    sampled_on = Day(Text("Sampled on", "Prélevé le"), when=lambda scope: state_of(scope) != "solid").optional()
    quantity = Number(QUANTITY, "Q_i", unit_of, gas_temperature=temperature_of)


def periods_field(row: type[Any], **options: Any) -> Table[Any]:
    return Table(
        Text("Sampling periods", "Périodes d’échantillonnage"),
        row,
        dated_by="start",
        unique=("start",),
        idle_if_zero=("quantity",),
        help=Text(
            "With no last day, a period runs to the next one or to the end of the year. Give the quantity and its "
            "analysis on the same basis, wet or dry. Leave a missing analysis blank.",
            "Sans dernier jour, une période va jusqu’à la suivante ou jusqu’à la fin de l’année. Donnez la quantité "
            "et son analyse sur la même base, humide ou sèche. Laissez vide une analyse manquante.",
        ),
        **options,
    )


@dataclass(frozen=True)
class Span:
    row: SamplingPeriod
    days: set[date]
    analysed: bool


class Samples:
    """The periods in which fuel was burnt. `analyses` name the columns that a sample fills."""

    def __init__(self, calc: Calculation, rows: Rows[Any], *analyses: str) -> None:
        self.calc, self.rows, self.spans = calc, rows, list[Span]()
        ordered = sorted(rows, key=lambda row: row.start)
        for row, latest in zip(
            ordered, [*(row.start - ONE_DAY for row in ordered[1:]), year_end(calc.year)], strict=True
        ):
            if row.end and not row.start <= row.end <= latest:
                calc.error("invalid_input", OVERLAP, place=row.at("end"))
            if row.quantity:
                days = days_from(row.start, max(row.start, min(row.end or latest, latest)))
                self.spans.append(Span(row, days, all(getattr(row, name) is not None for name in analyses)))
        self._check_frequency(Place(rows.table))
        self._record_days()

    def values(self, name: str) -> list[Value]:
        return with_replacements(Cited(self.calc, "28 (3)"), [span.row for span in self.spans], name, self.rows)

    def weighted(self, equation: Equation, name: str) -> Value:
        values, total = self.values(name), self.rows.total("quantity").called("Q")
        periods = [
            RowValues(span.row, span.row.quantity, value) for span, value in zip(self.spans, values, strict=True)
        ]
        notes = [interpretations.WEEKS] if kind_of(self.rows.scope) == "coal" else []
        return self.calc.apply(equation, total, i=periods, unit=values[0].unit, notes=notes)

    def _check_frequency(self, place: Place) -> None:
        calc, scope = self.calc, self.rows.scope
        sampled = sorted(span.row.sampled_on or span.row.start for span in self.spans if span.analysed)
        operating = [day for span in self.spans for day in span.days]
        if kind_of(scope) == "coal":
            if count := sum(
                not span.analysed or len(span.days) > (9 if year_end(calc.year) in span.days else 7)
                for span in self.spans
            ):
                calc.warning("too_few_samples", NOT_WEEKLY.format(count=count), "27 (2) (a)", place)
        elif state_of(scope) == "solid":
            check_frequency(calc, "monthly", operating, sampled, "27 (2) (b)", place)
        elif kind_of(scope) == "natural_gas":
            months = calc.edition.parameter("coal.gas_sample_months")
            if operating and (not sampled or sampled[-1] < months_after(sampled[0], months)):
                calc.warning("too_few_samples", NOT_TWICE.format(months=months), "27 (2) (d)", place)
        else:
            check_frequency(calc, "quarterly", operating, sampled, "27 (2) (c)", place)
            months = calc.edition.parameter("coal.quarterly_sample_months")
            if not _quarters_are_apart(sampled, months):
                calc.warning("samples_too_close", TOO_CLOSE.format(months=months), "27 (2) (c)", place)

    def _record_days(self) -> None:
        """The totals read from this series the days burnt and the days replaced."""
        year = sorted(days_from(year_start(self.calc.year), year_end(self.calc.year)))
        amounts = {day: span.row.quantity / len(span.days) for span in self.spans for day in span.days}
        replaced = {day for span in self.spans if not span.analysed for day in span.days}
        series = Series(
            label=Text(
                "Fuel burnt by day, on average in each period",
                "Combustible brûlé par jour, en moyenne dans chaque période",
            ),
            unit=unit_of(self.rows.scope),
            days=[Decimal(f"{amounts[day]:.6g}") if day in amounts else None for day in year],
            gap_days=[number for number, day in enumerate(year) if day in replaced],
        )
        self.calc.result.series.append(series)


def _quarters_are_apart(sampled: list[date], months: Decimal) -> bool:
    """Whether one sample of each quarter can be picked far enough apart: additional samples are allowed."""
    quarter_of, picked = FREQUENCIES["quarterly"].interval_of, sampled[:1]
    for day in sampled:
        if quarter_of(day) != quarter_of(picked[-1]) and day >= months_after(picked[-1], months):
            picked.append(day)
    return len(picked) == len(set(map(quarter_of, sampled)))
