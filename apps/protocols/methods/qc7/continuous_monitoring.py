"""QC.7.3.1: CO₂, and CH₄ where the system measures it, from a monitored stack."""

from collections.abc import Mapping

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Number,
    Scope,
    Table,
    Text,
    Value,
    Words,
)
from apps.protocols.methods.qc7 import QC7, materials
from apps.protocols.methods.qc7.materials import REPORTED_CH4, Methane, emit_methane
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_process_stack,
)

PROCESSES = {
    "coke": Text("Metallurgical coke", "Coke métallurgique"),
    "iron_and_steel": Text("Iron and steel", "Fer et acier"),
    "sinter": Text("Sinter", "Aggloméré"),
    "direct_reduction": Text("Direct reduction", "Réduction directe"),
}
_KINDS = {
    "coke": materials.COKE_IN | materials.COKE_OUT,
    "iron_and_steel": materials.STEEL_IN | materials.STEEL_OUT,
    "sinter": materials.SINTER_IN | materials.SINTER_OUT,
    "direct_reduction": materials.REDUCTANTS | {"iron": materials.REDUCED_IRON},
}
IN_MEASURED_CH4 = Equation(
    "",
    "QC.7.3.1",
    Text(
        "The fuels’ CH₄ is in the measured CH₄, and is left out",
        "Le CH₄ des combustibles, compris dans le CH₄ mesuré, est exclu",
    ),
    "E = 0",
)


def _kinds(scope: Scope) -> Mapping[str, Text]:
    return _KINDS.get(scope["process"], {})


def _unit(scope: Scope) -> str:
    return "GJ" if scope["process"] == "direct_reduction" and scope["kind"] != "iron" else "t"


class ReportedMaterial(Inputs):
    kind = Choice(materials.KIND, _kinds)
    material = Words(Text("Material", "Matière")).optional()
    quantity = Number(Text("Quantity in the year", "Quantité annuelle"), unit=_unit)


class Process(Inputs):
    process = Choice(Text("Process", "Procédé"), PROCESSES, default="iron_and_steel")
    materials = Table(
        Text("Materials consumed, produced or sent off site", "Matières consommées, produites ou transférées"),
        ReportedMaterial,
        required=False,
        expected="QC.7.2",
        help=Text(
            "Their quantities are reported even with a monitored stack. Their carbon contents are not.",
            "Leurs quantités sont déclarées même avec une cheminée surveillée, mais non leurs teneurs en carbone.",
        ),
    )


class SteelStack(ProcessStack, Process, Methane):
    pass


@QC7.method(
    "qc7.continuous_monitoring",
    SteelStack,
    title=Text("Iron or steel process with continuous monitoring", "Procédé sidérurgique avec mesure en continu"),
    summary=STACK_SUMMARY,
    citation="QC.7.3.1",
    equations=(*PROCESS_STACK_EQUATIONS, REPORTED_CH4),
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: SteelStack) -> None:
    emit_process_stack(calc, x)
    if x.ch4 is not None and x.ch4_basis == "continuous_monitoring":
        calc.result.measured_gases = [*calc.result.measured_gases, "CH4"]
        calc.result.not_calculated = [gas for gas in calc.result.not_calculated if gas != "CH4"]
        for use in calc.result.fuels:
            use.gases.pop("CH4", None)
        if of_fuels := calc.result.gases.pop("CH4", None):
            label = Text("CH₄ of the fuels", "CH₄ des combustibles")
            calc.apply(IN_MEASURED_CH4, Value(of_fuels, "CH_4", label, "t"))
    emit_methane(calc, x, "QC.7.2 (1) a")
