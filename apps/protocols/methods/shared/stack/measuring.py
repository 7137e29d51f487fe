from decimal import Decimal
from itertools import filterfalse

from apps.protocols.engine import ZERO, Calculation, Equation, Interpretation, Text, Value
from apps.protocols.methods.shared.stack.days import Tally, by_month, measured_by_day, series_of
from apps.protocols.methods.shared.stack.gaps import report_gaps
from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.masses import READING_EQUATIONS, masses_of
from apps.protocols.methods.shared.stack.replacements import Replacements, check_replacements, fill_gaps
from apps.protocols.methods.shared.stack.screening import screen_masses, screen_readings
from apps.protocols.methods.shared.stack.sums import add_months, add_replacements, replacement_equation
from apps.protocols.methods.shared.stack.timelines import Timeline

MEASURED = Equation(
    "", "QC.1.3.4", Text("CO₂ measured at the stack", "CO₂ mesuré à la cheminée"), "CO_2 = sum(i, CO_{2,i})"
)
WITH_REPLACEMENTS = Equation(
    "", "QC.1.3.4", Text("CO₂ at the stack", "CO₂ à la cheminée"), "CO_2 = CO_{2,m} + CO_{2,r}"
)
STACK_EQUATIONS = (MEASURED, *READING_EQUATIONS, replacement_equation("CO2"), WITH_REPLACEMENTS)

SUMMER_TIME = Interpretation(
    "QC.1.3.4",
    Text(
        "The readings follow summer time: the hour that clocks skip is no gap, and the one that they repeat counts "
        "twice.",
        "Les mesures suivent l’heure avancée : l’heure sautée n’est pas manquante, et celle qui se répète compte "
        "deux fois.",
    ),
)
SHORT_READINGS = Interpretation(
    "QC.1.3.4",
    Text(
        "Readings less than an hour apart are added up, and each hour is the sum of its own. A rate or a flow holds "
        "for the time between two readings.",
        "Les mesures espacées de moins d’une heure sont additionnées, et chaque heure est la somme des siennes. Un "
        "débit vaut pour le temps qui sépare deux mesures.",
    ),
)
SUBSTITUTED = Text(
    "Readings with a replacement value: {count}, for {tonnes} t of CO₂.",
    "Mesures ayant une donnée de remplacement : {count}, pour {tonnes} t de CO₂.",
)
OF_STACK = Text("CO₂ of stack {name}", "CO₂ de la cheminée {name}")
HOURS_MEASURED = Text("Hours with a reading", "Heures avec une mesure")
HOURS_AT_ZERO = Text("Of which, hours with no CO₂", "Dont heures sans CO₂")
HOURS_IDLE = Text("Hours without operation", "Heures sans exploitation")
HOURS_REPLACED = Text("Hours with a replacement value", "Heures avec une donnée de remplacement")


def measure_stack(calc: Calculation, x: Stack) -> Value:
    """The year's CO₂, for the caller to emit. Sources that name this one as `measured_by` then leave CO₂ to it."""
    calc.result.measured_gases = ["CO2"]
    readings = screen_readings(calc, x, x.readings, x.interval)
    masses = masses_of(calc, x, readings)
    timelines = screen_masses(calc, x, readings, masses)
    replacements = fill_gaps(calc, x, timelines, "co2")
    report_gaps(calc, x, timelines)
    check_replacements(calc, x, timelines, replacements)
    days = measured_by_day(timelines)
    calc.result.series.append(series_of(timelines, days))
    _report_hours(calc, timelines)
    measured = _add_measured(calc, x, timelines, by_month(calc.year, days))
    return _with_replacements(calc, x, measured, replacements) if replacements.count else measured


def _add_measured(calc: Calculation, x: Stack, timelines: list[Timeline], months: dict[int, Tally]) -> Value:
    notes = [SUMMER_TIME] if any(line.clock.summer for line in timelines) else []
    notes += [SHORT_READINGS] if timelines[0].clock.per_hour > 1 else []
    return add_months(calc, MEASURED, months, x.readings.origin, notes)


def _with_replacements(calc: Calculation, x: Stack, measured: Value, replacements: Replacements) -> Value:
    replaced, count = add_replacements(calc, replacements, "CO2"), Decimal(replacements.count)
    calc.warning("value_substituted", SUBSTITUTED.format(count=count, tonnes=replaced), "QC.1.6 (2)", x.at("readings"))
    total = calc.apply(WITH_REPLACEMENTS, measured.called("CO_{2,m}"), replaced)
    calc.result.substituted_share = max(calc.result.substituted_share, replaced / total if total else ZERO)
    return total


def _report_hours(calc: Calculation, timelines: list[Timeline]) -> None:
    """With several stacks, each one's hours are added."""
    counts = {
        HOURS_MEASURED: sum(line.clock.slots - len(line.unmeasured) for line in timelines),
        HOURS_AT_ZERO: sum(len([*filterfalse(None, line.measured)]) - len(line.unmeasured) for line in timelines),
        HOURS_IDLE: sum(len(line.idle) for line in timelines),
        HOURS_REPLACED: sum(len(line.replaced) for line in timelines),
    }
    for label, count in counts.items():
        calc.report("QC.1.3.4", Value(timelines[0].clock.hours(count), "", label, "h"))
    for line in timelines if len(timelines) > 1 else ():
        tonnes = sum(line.measured) * line.step + sum(line.replaced.values(), ZERO)
        calc.report("QC.1.3.4", Value(tonnes, "CO_2", OF_STACK.format(name=line.name), "t"))
