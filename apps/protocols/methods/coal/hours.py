"""A stack's hourly CO₂ and volumes, with the shared handling of clocks, duplicates and gaps."""

from collections import defaultdict
from decimal import Decimal
from typing import cast

from apps.protocols.engine import ZERO, Calculation, Equation, Line, Text, Value
from apps.protocols.engine.grids import monthly_grid
from apps.protocols.engine.results import Column
from apps.protocols.methods.coal.cited import Cited
from apps.protocols.methods.coal.monitoring_inputs import MissingHours, Monitoring
from apps.protocols.methods.shared.stack.days import by_day, by_month, series_of
from apps.protocols.methods.shared.stack.gaps import report_gaps
from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.measuring import READINGS, SUBSTITUTED
from apps.protocols.methods.shared.stack.timelines import Masses, Timeline, apply_marks, timelines_of
from apps.protocols.methods.shared.stack.times import times_of
from apps.tabular.hours import on_plant_clock

MEASURED = Equation("", "21 (1)", Text("CO₂ at the stack", "CO₂ à la cheminée"), r"E = \sum_h E_h")
VOLUME = Equation(
    "",
    "21 (2) (a)",
    Text("Volume of CO₂ from all fuels", "Volume de CO₂ de tous les combustibles"),
    r"V_T = \sum_h C_h × Q_{w,h} × t_h",
    "m³",
)
REPLACED_VOLUME = Equation(
    "",
    "28 (2)",
    Text("Volume of CO₂, with replacement values", "Volume de CO₂, données de remplacement comprises"),
    r"V_T = V + \sum_j n_j × C_h × Q_{w,h}",
    "m³",
)
PART_OF_A_DAY = Text(
    "Hours with no reading, on days that have some: {count}. Add their readings, or mark them under “Missing "
    "readings”.",
    "Heures sans mesure, les jours qui en ont : {count}. Ajoutez leurs mesures ou inscrivez-les sous « Mesures "
    "manquantes ».",
)
NO_VOLUME = Text(
    "An hour with CO₂ needs its concentration and its flow.",
    "Une heure qui a du CO₂ doit avoir sa concentration et son débit.",
)

Marks = list[tuple[MissingHours, int]]


def measure(calc: Calculation, x: Monitoring) -> tuple[Value, Marks]:
    # The shared code reads only `readings` and `gaps`, whose columns have the same names here.
    stack, cited = cast(Stack, x), Cited(calc, "28 (2)", without="year_not_covered")
    timelines = timelines_of(cited, stack, times_of(x.readings, "hour"), x.readings.scaled("co2"))
    marks = cast(Marks, apply_marks(cited, stack, timelines))
    report_gaps(cited, stack, timelines)
    if count := _unread_on_days_with_readings(timelines):
        calc.breach("year_not_covered", PART_OF_A_DAY.format(count=count), "28 (2)", x.at("readings"))
    if replaced := [mass for line in timelines for mass in line.replaced.values()]:
        calc.warning(
            "value_substituted",
            SUBSTITUTED.format(count=Decimal(len(replaced)), tonnes=sum(replaced, ZERO)),
            "28 (2)",
            x.at("readings"),
        )
    days = [by_day(line.clock, line.measured) for line in timelines]
    calc.result.series.append(series_of(timelines, days))
    months = by_month(calc.year, days + [by_day(line.clock, Masses.of(line.replaced)) for line in timelines])
    grid = monthly_grid(months, Column(MEASURED.title, "E", "t"))
    grid.summary = Text.join(filter(None, [grid.summary, x.readings.origin]), " ")
    return calc.step(MEASURED, sum((tonnes for _, tonnes in months.values()), ZERO), grid=grid), marks


def total_volume(calc: Calculation, x: Monitoring, marks: Marks) -> Value:
    months: dict[int, list[Decimal]] = defaultdict(list)
    columns = map(x.readings.column, ("start", "co2", "concentration", "flow", "operating_time", "status"))
    for position, (start, co2, concentration, flow, time, status) in enumerate(zip(*columns, strict=True)):
        if not co2 or time == 0 or status == "missing":
            continue
        if concentration is None or flow is None:
            calc.error(
                "readings_missing",
                NO_VOLUME,
                "21 (2) (a)",
                x.readings[position].at("flow" if flow is None else "concentration"),
            )
        else:
            months[on_plant_clock(start).month].append(concentration * flow * (time or 1))
    tallies = {month: (len(volumes), sum(volumes, ZERO)) for month, volumes in months.items()}
    volume = calc.step(
        VOLUME,
        sum((total for _, total in tallies.values()), ZERO),
        grid=monthly_grid(tallies, Column(VOLUME.title, "V_T", "m³")),
    )
    if not marks:
        return volume
    lines = [
        Line(mark, count * mark.concentration * mark.flow, Value(count, "n_j", READINGS), mark.concentration, mark.flow)
        for mark, count in marks
    ]
    return calc.step(
        REPLACED_VOLUME, volume + sum((line.result for line in lines), ZERO), volume.called("V"), lines=lines
    )


def _unread_on_days_with_readings(timelines: list[Timeline]) -> int:
    """Whole days without a reading are for the totals to judge, since only they know the period."""
    unread = [line.clock.shown(slot).date() for line in timelines for slot in line.uncovered()]
    days = {line.clock.shown(slot).date() for line in timelines for slot in line.rows} if unread else set()
    return sum(day in days for day in unread)
