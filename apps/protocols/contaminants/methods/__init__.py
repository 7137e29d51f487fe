"""The methods of section 6, second paragraph, for the contaminants that the edition lists."""

from decimal import Decimal

from apps.protocols.contaminants.schedules import AIR_CONTAMINANTS, SCHEDULE_A
from apps.protocols.engine import Calculation, Choice, Inputs, Protocol, Scope, Text, rows_of

AIR = Protocol("6", Text("Air contaminants", "Contaminants atmosphériques"), AIR_CONTAMINANTS)
CONTAMINANTS = Text("Contaminants", "Contaminants")
EMISSIONS = Text("Emissions", "Émissions")


class OfContaminant(Inputs):
    contaminant = Choice(Text("Contaminant", "Contaminant"), rows_of(SCHEDULE_A))


def contaminant_of(scope: Scope) -> str:
    """What a unit may name, as in `t SO2`."""
    return scope["contaminant"] or ""


def declare(calc: Calculation, contaminant: str, tonnes: Decimal) -> None:
    """A result of zero leaves `gases`, and is still declared."""
    calc.emit(contaminant, tonnes)
    calc.result.measured_gases.append(contaminant)
