"""A stack with a continuous monitoring system (QC.1.3.4), for every protocol that allows one."""

from apps.protocols.engine import ZERO, Calculation, Choice, Equation, Inputs, Moment, Number, Table, Text, Value

SUM_OF_READINGS = Equation(
    "", "QC.1.3.4", Text("CO₂ measured at the stack", "CO₂ mesuré à la cheminée"), r"CO_2 = \sum_{i=1}^{n} CO_{2,i}"
)
STACK_EQUATIONS = (SUM_OF_READINGS,)
BLANK = Text("Readings left blank: {count}.", "Mesures laissées vides : {count}.")


class StackReading(Inputs):
    start = Moment(Text("Start", "Début"))
    co2 = Number(Text("CO₂", "CO₂"), "CO_{2,i}", "t").optional()


class Stack(Inputs):
    interval = Choice(
        Text("One reading covers", "Une mesure couvre"),
        {"hour": Text("An hour", "Une heure"), "day": Text("A day", "Une journée")},
    )
    readings = Table(Text("Readings", "Mesures"), StackReading, dated_by="start", long=True)


def measure_stack(calc: Calculation, x: Stack) -> Value:
    """The year's CO₂, for the caller to emit. Sources that name this one as `measured_by` then leave CO₂ to it."""
    calc.result.measured_gases = ["CO2"]
    readings = x.readings.column("co2")
    if blank := readings.count(None):
        calc.error("readings_missing", BLANK.format(count=blank), "QC.1.6 (2)", x.at("readings"))
    return calc.step(SUM_OF_READINGS, sum(filter(None, readings), ZERO))
