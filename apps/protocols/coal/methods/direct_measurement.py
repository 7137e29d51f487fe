"""Subsections 20 (2) and 21 (1): CO₂ that passes no monitored stack, such as a gasification system's."""

from apps.protocols.coal.methods import COAL_UNITS
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import Calculation, Equation, Inputs, Number, Text, Words

STORED_ITEM = schedule_4("3 (e)")
NOT_STORED = Equation(
    "",
    "20 (2), 21 (1)",
    Text("CO₂ measured directly and not stored", "CO₂ mesuré directement et non séquestré"),
    "E_{non scs} = E_d − E_{scs}",
)


class Direct(Inputs):
    measured = Number(Text("CO₂ measured", "CO₂ mesuré"), "E_d", "t", of="CO2")
    stored = Number(
        Text("Of which, captured, transported and stored", "Dont capté, transporté et séquestré"),
        "E_{scs}",
        "t",
        of="CO2",
        maximum=lambda scope: scope["measured"],
    )
    measurement = Words(
        Text(
            "How the flow and the concentration of CO₂ were measured",
            "Mode de mesure du débit et de la concentration de CO₂",
        ),
        long=True,
    )


@COAL_UNITS.method(
    "coal.direct_measurement",
    Direct,
    title=Text("Gasification, or other CO₂ measured directly", "Gazéification ou autre CO₂ mesuré directement"),
    summary=Text(
        "With a monitoring system only: CO₂ that it does not measure, from a gasification system or captured and not "
        "stored.",
        "Avec un système de mesure en continu seulement : le CO₂ qu’il ne mesure pas, issu d’un système de "
        "gazéification ou capté sans être séquestré.",
    ),
    citation="21 (1)",
    equations=(NOT_STORED,),
)
def direct_measurement(calc: Calculation, x: Direct) -> None:
    calc.result.category = "direct"
    calc.emit("CO2", calc.step(NOT_STORED, x.measured - x.stored, x.measured, x.stored))
    calc.report(STORED_ITEM, x.stored)
