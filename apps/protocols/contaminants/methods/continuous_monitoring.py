"""Section 6, second paragraph, subparagraph 1."""

from apps.protocols.contaminants.methods import AIR, CONTAMINANTS, EMISSIONS, OfContaminant, contaminant_of, declare
from apps.protocols.contaminants.schedules import SCHEDULE_A
from apps.protocols.engine import Calculation, Equation, Inputs, Number, Table, Text, Words

MEASURED = Equation("", "6 (1)", EMISSIONS, "E = E_m")


class Measurement(OfContaminant):
    tonnes = Number(
        Text("Emissions recorded in the year", "Émissions enregistrées dans l’année"), "E_m", "t", of=contaminant_of
    )


class Monitoring(Inputs):
    system = Words(
        Text("Monitoring system", "Système de mesure"),
        help=Text("The analyzer, and the stack where it measures.", "L’analyseur, et la cheminée où il mesure."),
    )
    emissions = Table(CONTAMINANTS, Measurement, unique=("contaminant",))


@AIR.method(
    "air.continuous_monitoring",
    Monitoring,
    title=Text("Continuous emission monitoring", "Mesure et enregistrement en continu des émissions"),
    summary=Text(
        "A system measures and records the emissions continuously, and gives the year’s total.",
        "Un système mesure et enregistre les émissions en continu, et en donne le total de l’année.",
    ),
    citation="6 (1)",
    equations=(MEASURED,),
    tables=(SCHEDULE_A,),
)
def continuous_monitoring(calc: Calculation, x: Monitoring) -> None:
    for row in x.emissions:
        declare(calc, row.contaminant, calc.apply(MEASURED, row.tonnes, label=row.option("contaminant")))
