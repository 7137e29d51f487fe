"""A monitored stack whose readings hold the CO₂ of a process with that of its fuels (QC.1.3.4)."""

from apps.protocols.engine import Calculation, Equation, Reading, Text, Value
from apps.protocols.methods.qc1.biomass import BIOMASS_PART, SECTION
from apps.protocols.methods.qc1.continuous_monitoring import FUEL_EQUATIONS, ContinuousMonitoring, emit_stack
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.stack import STACK_EQUATIONS

PROCESS_IS_FOSSIL = Reading(
    "QC.1.3.5 (1) b",
    Text(
        "Taking the fossil fuels’ CO₂ off the readings would leave the process’s CO₂ among that of biomass. It is "
        "taken off too, and counts as fossil.",
        "Retrancher des mesures le seul CO₂ des combustibles fossiles laisserait celui du procédé avec celui de la "
        "biomasse. Il est donc retranché aussi et compte comme fossile.",
    ),
)
LESS_PROCESS = Equation(
    "", "QC.1.3.5 (1) b", BIOMASS_PART.title, "CO_{2,bio} = CO_{2,r} − CO_{2,p}", readings=(PROCESS_IS_FOSSIL,)
)
PROCESS_STACK_EQUATIONS = (*STACK_EQUATIONS, *FUEL_EQUATIONS, LESS_PROCESS)

STACK_SUMMARY = Text(
    "A system measures the stack’s CO₂, from the process and the fuels together. It replaces the mass balance. Add "
    "one source for each stack.",
    "Un système mesure le CO₂ de la cheminée, celui du procédé avec celui des combustibles. Il remplace le bilan "
    "massique. Ajoutez une source par cheminée.",
)
REMAINDER = Text("CO₂ measured, less that of fossil fuels", "CO₂ mesuré, moins celui des combustibles fossiles")
PROCESS_UNKNOWN = Text(
    "Biomass is burnt here. Give the measured biomass fraction, or the process’s CO₂, so that it is not counted as "
    "coming from biomass.",
    "De la biomasse est brûlée ici. Indiquez la fraction de biomasse mesurée, ou le CO₂ du procédé, pour que "
    "celui-ci ne soit pas attribué à la biomasse.",
)
NOT_BY_OXYGEN = Text(
    "Oxygen cannot stand for CO₂ here: the flue gas also holds the CO₂ of the process.",
    "L’oxygène ne peut pas remplacer le CO₂ ici : l’effluent gazeux contient aussi le CO₂ du procédé.",
)
NO_KILN_FUELS = Text(
    "List the fuels burnt in this kiln. Their quantities must be reported, and give the CH₄ and N₂O.",
    "Inscrivez les combustibles brûlés dans ce four. Leurs quantités doivent être déclarées et donnent le CH₄ et le "
    "N₂O.",
)


class ProcessStack(ContinuousMonitoring):
    process_co2 = tonnes_field(
        Text("CO₂ of the process, included in the readings", "CO₂ du procédé, compris dans les mesures"),
        "CO_{2,p}",
        section=SECTION,
        help=Text(
            "Needed only where biomass is burnt and its fraction is not measured. Work it out by the protocol’s mass "
            "balance.",
            "Requis seulement si de la biomasse est brûlée sans que sa fraction soit mesurée. Calculez-le selon le "
            "bilan massique du protocole.",
        ),
    ).optional()


def emit_process_stack(calc: Calculation, x: ProcessStack) -> None:
    emit_stack(calc, x)
    if x.measured_as == "oxygen" and x.only_combustion_products:
        calc.breach("oxygen_not_allowed", NOT_BY_OXYGEN, "QC.1.3.4", x.at("measured_as"))
    if x.biomass_fraction is not None or x.biomass_samples or not calc.result.biomass_co2:
        return
    remainder = Value(calc.result.biomass_co2, "CO_{2,r}", REMAINDER, "t")
    if x.process_co2 is None:
        calc.error("biomass_share_unknown", PROCESS_UNKNOWN, "QC.1.3.5", x.at("process_co2"))
        return
    calc.step(LESS_PROCESS, remainder - x.process_co2, remainder, x.process_co2)
    calc.emit_biomass_co2(-x.process_co2)
    calc.emit("CO2", x.process_co2)


def emit_kiln_stack(calc: Calculation, x: ProcessStack, citation: str) -> None:
    """A kiln always burns something, and `citation` asks for each fuel."""
    if not x.fuels:
        calc.warning("fuels_missing", NO_KILN_FUELS, citation, x.at("fuels"))
        calc.not_calculated("CH4")
        calc.not_calculated("N2O")
    emit_process_stack(calc, x)
