"""A monitored stack whose readings hold the CO₂ of a process with that of its fuels (QC.1.3.4)."""

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.qc1.biomass import SECTION
from apps.protocols.methods.qc1.continuous_monitoring import FUEL_EQUATIONS, ContinuousMonitoring, emit_stack
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.stack import STACK_EQUATIONS
from apps.protocols.values import bare

PROCESS_STACK_EQUATIONS = (*STACK_EQUATIONS, *FUEL_EQUATIONS)

STACK_SUMMARY = Text(
    "A system measures the stack’s CO₂, from the process and the fuels together. It replaces the mass balance. Add "
    "one source for each stack.",
    "Un système mesure le CO₂ de la cheminée, celui du procédé avec celui des combustibles. Il remplace le bilan "
    "massique. Ajoutez une source par cheminée.",
)
NOT_BY_OXYGEN = Text(
    "Oxygen cannot stand for CO₂ here: the flue gas also holds the CO₂ of the process.",
    "L’oxygène ne peut pas remplacer le CO₂ ici : l’effluent gazeux contient aussi le CO₂ du procédé.",
)
NO_KILN_FUELS = Text(
    "List the fuels burnt in this kiln. Their quantities must be reported, and give the CH₄ and N₂O.",
    "Saisissez les combustibles brûlés dans ce four. Leurs quantités doivent être déclarées et donnent le CH₄ et le "
    "N₂O.",
)


class ProcessStack(ContinuousMonitoring):
    process_co2 = tonnes_field(
        Text("CO₂ of the process, included in the readings", "CO₂ du procédé, compris dans les mesures"),
        "CO_{2,p}",
        of="CO2",
        needed=True,
        section=SECTION,
        help=Text(
            "Needed only where biomass is burnt and its fraction is not measured. Work it out by the protocol’s mass "
            "balance.",
            "Requis seulement si de la biomasse est brûlée sans que sa fraction soit mesurée. Calculez-le selon le "
            "bilan massique du protocole.",
        ),
    ).optional()


def emit_process_stack(calc: Calculation, x: ProcessStack) -> None:
    flue = emit_stack(calc, x)
    flue.has_process = True
    flue.process_co2 = None if x.process_co2 is None else bare(x.process_co2)
    if x.measured_as == "oxygen" and x.only_combustion_products:
        calc.breach("oxygen_not_allowed", NOT_BY_OXYGEN, "QC.1.3.4", x.at("measured_as"))


def emit_kiln_stack(calc: Calculation, x: ProcessStack, citation: str) -> None:
    """A kiln always burns something, and `citation` asks for each fuel."""
    if not x.fuels:
        calc.warning("fuels_missing", NO_KILN_FUELS, citation, x.at("fuels"))
        calc.not_calculated("CH4")
        calc.not_calculated("N2O")
    emit_process_stack(calc, x)
