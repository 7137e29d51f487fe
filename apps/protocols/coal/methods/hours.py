"""A stack's hourly CO₂ and volumes, with the shared handling of clocks, duplicates and gaps."""

from decimal import Decimal

from apps.protocols.coal.methods.cited import Cited
from apps.protocols.coal.methods.monitoring_inputs import Hour, MissingHours, Monitoring
from apps.protocols.engine import ZERO, Calculation, ColumnValues, Equation, RowValues, Text, Value
from apps.protocols.methods.shared.stack.days import by_month, measured_by_day, replaced_by_day, series_of
from apps.protocols.methods.shared.stack.gaps import report_gaps
from apps.protocols.methods.shared.stack.measuring import SUBSTITUTED
from apps.protocols.methods.shared.stack.rates import operating_hours, tonnes_of
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, Readings
from apps.protocols.methods.shared.stack.replacements import fill_gaps
from apps.protocols.methods.shared.stack.screening import screen_masses, screen_readings
from apps.protocols.methods.shared.stack.sums import add_months
from apps.protocols.methods.shared.stack.timelines import Timeline

MEASURED = Equation("", "21 (1)", Text("CO₂ at the stack", "CO₂ à la cheminée"), "E = sum(i, E_i)")
VOLUME = Equation(
    "",
    "21 (2) (a)",
    Text("Volume of CO₂ from all fuels", "Volume de CO₂ de tous les combustibles"),
    "V_T = sum(h, C_h * Q_{w,h} * t_h)",
    "m³",
)
REPLACED_VOLUME = Equation(
    "",
    "28 (2)",
    Text("Volume of CO₂, with replacement values", "Volume de CO₂, données de remplacement comprises"),
    "V_T = V + sum(j, n_j * C_h * Q_{w,h})",
    "m³",
)
PART_OF_A_DAY = Text(
    "Hours with no reading, on days that have some: {count}. Add their readings, or mark them under “Missing "
    "readings”.",
    "Heures sans mesure, les jours qui en ont : {count}. Ajoutez leurs mesures ou saisissez-les sous « Mesures "
    "manquantes ».",
)
HOURS = Text("Hours", "Heures")
NO_VOLUME = Text(
    "An hour with CO₂ needs its concentration and its flow.",
    "Une heure qui a du CO₂ doit avoir sa concentration et son débit.",
)

Marks = list[tuple[MissingHours, int]]


def measure(calc: Calculation, x: Monitoring) -> tuple[Value, Readings, Marks]:
    cited = Cited(calc, "28 (2)", without="year_not_covered")
    readings = screen_readings(cited, x, x.readings, "hour")
    timelines = screen_masses(cited, x, readings, tonnes_of(cited, x, readings, "co2"))
    marks = fill_gaps(cited, x, timelines, "co2").marks
    report_gaps(cited, x, timelines)
    if count := _unread_on_days_with_readings(timelines):
        calc.breach("year_not_covered", PART_OF_A_DAY.format(count=count), "28 (2)", x.at("readings"))
    if replaced := [mass for line in timelines for mass in line.replaced.values()]:
        calc.warning(
            "value_substituted",
            SUBSTITUTED.format(count=Decimal(len(replaced)), tonnes=sum(replaced, ZERO)),
            "28 (2)",
            x.at("readings"),
        )
    days = measured_by_day(timelines)
    calc.result.series.append(series_of(timelines, days))
    months = by_month(calc.year, days, *map(replaced_by_day, timelines))
    return add_months(calc, MEASURED, months, x.readings.origin), readings, marks


def total_volume(calc: Calculation, x: Monitoring, readings: Readings, marks: Marks) -> Value:
    counted = []
    columns = [readings.values[name] for name in ("co2", "concentration", "flow")]
    rows = zip(readings.times.starts, *columns, operating_hours(calc, readings), strict=True)
    for position, (start, co2, concentration, flow, time) in enumerate(rows):
        if not co2 or time == 0 or readings.statuses.get(position) in ("missing", IN_DOUBT):
            continue
        if concentration is None or flow is None:
            calc.error(
                "readings_missing",
                NO_VOLUME,
                "21 (2) (a)",
                x.readings[position].at("flow" if flow is None else "concentration"),
            )
        else:
            counted.append((start, concentration, flow, time))
    terms = [
        (Hour.fields()[name].present(ZERO, x.scope), [hour[at] for hour in counted])
        for at, name in enumerate(("concentration", "flow", "operating_time"), 1)
    ]
    volume = calc.apply(VOLUME, h=ColumnValues([hour[0] for hour in counted], *terms))
    if not marks:
        return volume
    replaced = [
        RowValues(mark, Value(readings.times.clock.hours(count), "n_j", HOURS, "h"), mark.concentration, mark.flow)
        for mark, count in marks
    ]
    return calc.apply(REPLACED_VOLUME, V=volume, j=replaced)


def _unread_on_days_with_readings(timelines: list[Timeline]) -> Decimal:
    """Whole days without a reading are for the totals to judge, since only they know the period."""
    unread = [line.clock.shown(slot).date() for line in timelines for slot in line.lacking()[1]]
    days = {line.clock.shown(slot).date() for line in timelines for slot in line.rows} if unread else set()
    return timelines[0].clock.hours(sum(day in days for day in unread))
