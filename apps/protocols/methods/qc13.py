"""QC.13.3.1: N₂O measured at the stack, with the clocks and gaps of any monitored stack."""

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Number,
    Table,
    Text,
    is_one_of,
)
from apps.protocols.methods.shared.borrowing import required_method
from apps.protocols.methods.shared.stack.answers import Answers
from apps.protocols.methods.shared.stack.days import by_month, measured_by_day, series_of
from apps.protocols.methods.shared.stack.gaps import report_gaps
from apps.protocols.methods.shared.stack.inputs import Gap, Stack, StackReading, status_field
from apps.protocols.methods.shared.stack.rates import tonnes_of
from apps.protocols.methods.shared.stack.replacements import READINGS, check_replacements, fill_gaps
from apps.protocols.methods.shared.stack.screening import screen_masses, screen_readings
from apps.protocols.methods.shared.stack.sums import add_months, add_replacements, replacement_equation

_BY_FACTOR = required_method("qc13.adipic_acid")
QC13 = _BY_FACTOR.protocol

WRONG_REFERENCE = Interpretation(
    "QC.13.3.1",
    Text(
        "There is no QC.13.3.4. QC.1.3.4 is meant, and is applied to N₂O.",
        "QC.13.3.4 n’existe pas. Il s’agit de QC.1.3.4, qui est appliqué au N₂O.",
    ),
)
MEASURED = Equation(
    "",
    "QC.13.3.1",
    Text("N₂O measured at the stack", "N₂O mesuré à la cheminée"),
    "N_2O = sum(i, N_2O_i)",
    interpretations=(WRONG_REFERENCE,),
)
SUBSTITUTED = Text(
    "Replacement values give {tonnes} t of N₂O.", "Les données de remplacement donnent {tonnes} t de N₂O."
)
_STACK, _READING, _GAP = Stack.fields(), StackReading.fields(), Gap.fields()


class NitrousOxideReading(Inputs):
    start = _READING["start"]
    stack = _READING["stack"]
    n2o = Number(
        Text("N₂O", "N₂O"),
        "N_2O_i",
        "t",
        other_units=("t/d",),
        minimum=None,
        of="N2O",
        aliases=("N2O mass", "N2O rate", "masse de N2O", "N2O emissions", "émissions de N2O"),
        help=Text("Zero where there was no operation.", "Zéro en l’absence d’exploitation."),
    ).optional()
    operating_time = _READING["operating_time"]
    status = status_field("N2O")


class NitrousOxideGap(Inputs):
    start = _GAP["start"]
    end = _GAP["end"]
    stack = _GAP["stack"]
    treatment = _GAP["treatment"]
    n2o = Number(
        Text("N₂O of each missing reading", "N₂O de chaque mesure manquante"),
        "N_2O_j",
        "t",
        of="N2O",
        when=is_one_of("treatment", "replaced"),
    )
    method = _GAP["method"]


class NitrousOxideSystem(Inputs):
    production = _BY_FACTOR.inputs.fields()["production"]
    production_from = _BY_FACTOR.inputs.fields()["production_from"]
    interval = _STACK["interval"]
    readings = Table(READINGS, NitrousOxideReading, dated_by="start", long=True)
    gaps = Table(_STACK["gaps"].label, NitrousOxideGap, required=False, help=_STACK["gaps"].help)
    replacement_method = _STACK["replacement_method"]


class NitrousOxideStack(NitrousOxideSystem, Answers):
    pass


@QC13.method(
    "qc13.continuous_monitoring",
    NitrousOxideStack,
    title=Text(
        "Adipic acid, at a stack with continuous monitoring", "Acide adipique, à une cheminée avec mesure en continu"
    ),
    summary=Text(
        "A system measures the N₂O that leaves the stack, after the antipollution equipment.",
        "Un système mesure le N₂O qui sort de la cheminée, après l’équipement antipollution.",
    ),
    citation="QC.13.3.1",
    equations=(MEASURED, replacement_equation("N2O")),
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: NitrousOxideStack) -> None:
    calc.result.measured_gases = ["N2O"]
    readings = screen_readings(calc, x, x.readings, x.scope["interval"])
    timelines = screen_masses(calc, x, readings, tonnes_of(calc, x, readings, "n2o"))
    replacements = fill_gaps(calc, x, timelines, "n2o")
    report_gaps(calc, x, timelines)
    check_replacements(calc, x, timelines, replacements)
    days = measured_by_day(timelines)
    series = series_of(timelines, days)
    series.label = Text("N₂O by day", "N₂O par jour")
    calc.result.series.append(series)

    measured = add_months(calc, MEASURED, by_month(calc.year, days))
    calc.emit("N2O", measured)
    if replacements.count:
        replaced = add_replacements(calc, replacements, "N2O")
        calc.emit("N2O", replaced)
        calc.warning("value_substituted", SUBSTITUTED.format(tonnes=replaced), "QC.1.6 (2)", x.at("readings"))
        calc.result.substituted_share = replaced / (measured + replaced) if replaced else ZERO
    calc.report("QC.13.2 (2)", x.production)
