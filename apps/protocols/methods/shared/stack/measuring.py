from decimal import Decimal
from itertools import filterfalse

from apps.protocols.engine import ZERO, Calculation, Equation, Line, Reading, Text, Value
from apps.protocols.engine.grids import monthly_grid
from apps.protocols.engine.results import Column
from apps.protocols.methods.shared.stack.days import Tally, by_day, by_month, series_of
from apps.protocols.methods.shared.stack.gaps import check_share_replaced, report_gaps
from apps.protocols.methods.shared.stack.inputs import Gap, Stack
from apps.protocols.methods.shared.stack.masses import DENSITY, MEASURED, SUMS, masses_of
from apps.protocols.methods.shared.stack.spikes import report_spikes
from apps.protocols.methods.shared.stack.timelines import Timeline, apply_marks, timelines_of
from apps.protocols.methods.shared.stack.times import times_of

REPLACEMENTS = Equation(
    "",
    "QC.1.6 (2)",
    Text("CO₂ from replacement values", "CO₂ des données de remplacement"),
    r"CO_{2,r} = \sum_j n_j × CO_{2,r,j}",
)
WITH_REPLACEMENTS = Equation(
    "", "QC.1.3.4", Text("CO₂ at the stack", "CO₂ à la cheminée"), "CO_2 = CO_{2,m} + CO_{2,r}"
)
STACK_EQUATIONS = (*SUMS.values(), DENSITY, REPLACEMENTS, WITH_REPLACEMENTS)

SUMMER_TIME = Reading(
    "QC.1.3.4",
    Text(
        "The readings follow summer time: the hour that clocks skip is no gap, and the one that they repeat counts "
        "twice.",
        "Les mesures suivent l’heure avancée : l’heure sautée n’est pas manquante, et celle qui se répète compte "
        "deux fois.",
    ),
)
METHOD_MISSING = Text(
    "Some readings are marked as replaced. Say how their values were determined.",
    "Des mesures sont indiquées comme remplacées. Précisez comment leurs valeurs ont été déterminées.",
)
SUBSTITUTED = Text(
    "Readings with a replacement value: {count}, for {tonnes} t of CO₂.",
    "Mesures ayant une donnée de remplacement : {count}, pour {tonnes} t de CO₂.",
)
READINGS = Text("Readings", "Mesures")
BY_SYSTEM = Text("Replaced by the system", "Remplacées par le système")
OF_STACK = Text("CO₂ of stack {name}", "CO₂ de la cheminée {name}")
HOURS_MEASURED = Text("Hours with a reading", "Heures avec une mesure")
HOURS_AT_ZERO = Text("Of which, hours with no CO₂", "Dont heures sans CO₂")
HOURS_IDLE = Text("Hours without operation", "Heures sans exploitation")
HOURS_REPLACED = Text("Hours with a replacement value", "Heures avec une donnée de remplacement")


def measure_stack(calc: Calculation, x: Stack) -> Value:
    """The year's CO₂, for the caller to emit. Sources that name this one as `measured_by` then leave CO₂ to it."""
    calc.result.measured_gases = ["CO2"]
    times = times_of(x.readings, x.interval)
    masses, terms = masses_of(calc, x, times.hourly)
    timelines = timelines_of(calc, x, times, masses)
    by_system = [mass for line in timelines for mass in line.replaced.values()]
    marks = apply_marks(calc, x, timelines)
    report_gaps(calc, x, timelines)
    check_share_replaced(calc, x, timelines)
    report_spikes(calc, x, timelines)
    days = [by_day(line.clock, line.measured) for line in timelines]
    calc.result.series.append(series_of(timelines, days))
    _report_hours(calc, timelines, days)
    measured = _add_measured(calc, x, timelines, by_month(calc.year, days), terms)
    return _with_replacements(calc, x, measured, by_system, marks) if by_system or marks else measured


def _add_measured(
    calc: Calculation, x: Stack, timelines: list[Timeline], months: dict[int, Tally], terms: list[Value]
) -> Value:
    grid = monthly_grid(months, Column(MEASURED, "CO_2", "t"))
    grid.summary = Text.join(filter(None, [grid.summary, x.readings.origin]), " ")
    notes = [SUMMER_TIME] if any(line.clock.summer for line in timelines) else []
    total = sum((tonnes for _, tonnes in months.values()), ZERO)
    return calc.step(SUMS[x.measured_as], total, *terms, grid=grid, notes=notes)


def _with_replacements(
    calc: Calculation, x: Stack, measured: Value, by_system: list[Decimal], marks: list[tuple[Gap, int]]
) -> Value:
    lines = [Line(mark, count * mark.co2, Value(count, "n_j", READINGS), mark.co2) for mark, count in marks]
    if by_system:
        lines.append(Line(BY_SYSTEM, sum(by_system, ZERO), Value(len(by_system), "n_j", READINGS)))
        if not x.replacement_method:
            calc.error("readings_missing", METHOD_MISSING, "QC.1.6 (2)", x.at("replacement_method"))
    replaced = calc.sum(REPLACEMENTS, lines)
    count = Decimal(len(by_system) + sum(count for _, count in marks))
    calc.warning("value_substituted", SUBSTITUTED.format(count=count, tonnes=replaced), "QC.1.6 (2)", x.at("readings"))
    total = calc.step(WITH_REPLACEMENTS, measured + replaced, measured.called("CO_{2,m}"), replaced)
    calc.result.substituted_share = max(calc.result.substituted_share, replaced / total if total else ZERO)
    return total


def _report_hours(calc: Calculation, timelines: list[Timeline], days: list[dict[int, Tally]]) -> None:
    """With several stacks, each one's hours are added."""
    each = 1 if timelines[0].clock.hourly else 24
    counts = {
        HOURS_MEASURED: sum(len(line.measured.slots) for line in timelines),
        HOURS_AT_ZERO: sum(len([*filterfalse(None, line.measured.counts)]) for line in timelines),
        HOURS_IDLE: sum(len(line.idle) for line in timelines),
        HOURS_REPLACED: sum(len(line.replaced) for line in timelines),
    }
    for label, count in counts.items():
        calc.report("QC.1.3.4", Value(count * each, "", label, "h"))
    for line, own in zip(timelines, days, strict=True) if len(timelines) > 1 else ():
        tonnes = sum((mass for _, mass in own.values()), ZERO) + sum(line.replaced.values(), ZERO)
        calc.report("QC.1.3.4", Value(tonnes, "CO_2", OF_STACK.format(name=line.name), "t"))
