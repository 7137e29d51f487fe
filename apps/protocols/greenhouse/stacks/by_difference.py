"""QC.1.3.5 (1) b: with no measured fraction, a stack's CO₂ from biomass is what no fossil source explains."""

from apps.protocols.engine import ZERO, Equation, Interpretation, RowValues, Text, Value, Workings, bare
from apps.protocols.engine.findings import finding
from apps.protocols.engine.results import Flue, SourceResult
from apps.protocols.greenhouse.result import BIOMASS_CO2, FOSSIL_CO2, without_residue
from apps.protocols.greenhouse.stacks.inflows import FOSSIL_TOLERANCE, Co2, Inflows

CITATION = "QC.1.3.5 (1) b"
WHICH_PARAGRAPH = Interpretation(
    "QC.1.3.5",
    Text(
        "A monitored stack with a measured biomass fraction follows paragraph 2. With none, and biomass among the "
        "fuels that go through it, it follows paragraph 1 (b).",
        "Une cheminée surveillée dont la fraction de biomasse est mesurée suit le paragraphe 2. Sans cette fraction, "
        "si de la biomasse y passe, elle suit le sous-paragraphe 1 b).",
    ),
)
ALL_FOSSIL = Interpretation(
    CITATION,
    Text(
        "Only what no fossil source explains is biomass. The CO₂ of fossil fuels, sorbents, processes and other "
        "stacks is subtracted, and the limits on methods and the required analyses hold for it.",
        "Seul ce qu’aucune source fossile n’explique est de la biomasse. Le CO₂ des combustibles fossiles, des "
        "absorbants, des procédés et des autres cheminées est soustrait; les limites sur les méthodes et les "
        "analyses exigées s’y appliquent.",
    ),
)
FOSSIL_AT_STACK = Equation("", CITATION, FOSSIL_CO2, "CO_{2,f} = sum(s, CO_{2,s})", interpretations=(ALL_FOSSIL,))
BY_DIFFERENCE = Equation("", CITATION, BIOMASS_CO2, "CO_{2,bio} = CO_2 - CO_{2,f}", interpretations=(WHICH_PARAGRAPH,))

MEASURED = Text("CO₂ at the stack", "CO₂ à la cheminée")
CAPTURED = Text("Captured before the monitor", "Capté avant l’appareil de mesure")
MORE_FOSSIL_THAN_MEASURED = Text(
    "The fossil CO₂ calculated is {excess} t more than the stack measured, which leaves none for the biomass. Check "
    "the quantities and the readings, or give the measured biomass fraction.",
    "Le CO₂ fossile calculé dépasse de {excess} t ce que la cheminée a mesuré, ce qui ne laisse rien à la biomasse. "
    "Vérifiez les quantités et les mesures, ou donnez la fraction de biomasse mesurée.",
)
MORE_CAPTURED = Text(
    "{captured} t of fossil CO₂ are said to be captured before this stack’s monitor, but its sources give {given} t.",
    "{captured} t de CO₂ fossile seraient captées avant l’appareil de mesure, mais les sources de cette cheminée en "
    "donnent {given} t.",
)
PROCESS_UNKNOWN = Text(
    "Biomass is burnt here. Give the measured biomass fraction, or the process’s CO₂, so that it is not counted as "
    "coming from biomass.",
    "De la biomasse est brûlée ici. Saisissez la fraction de biomasse mesurée, ou le CO₂ du procédé, pour que "
    "celui-ci ne soit pas attribué à la biomasse.",
)


def split_by_difference(own: Workings, stack: SourceResult, flue: Flue, inflows: Inflows, captured: Co2) -> None:
    """Until now the stack holds all that it measured as fossil."""
    for listed in flue.fuels:
        if not listed.working.biomass_co2:
            stack.trace += listed.working.trace
            stack.factors += [factor for factor in listed.working.factors if factor not in stack.factors]
            stack.findings += [found for found in listed.working.findings if found not in stack.findings]
            stack.findings_if_verified += listed.working.findings_if_verified
            stack.unsettled_limits += listed.working.unsettled_limits
    if inflows.process_is_unknown:
        found = finding("error", "biomass_share_unknown", PROCESS_UNKNOWN, "QC.1.3.5")
        found.field = "process_co2"
        stack.findings.append(found)
    if any(line.co2 is None for line in inflows.lines):
        return

    parts = [(line.label, line.co2.fossil) for line in inflows.lines if line.co2 and line.co2.fossil]
    parts += [(CAPTURED, -captured.fossil)] if captured.fossil else []
    rows = [RowValues(label, Value(tonnes, "CO_{2,s}", FOSSIL_CO2, "t")) for label, tonnes in parts]
    measured, fossil = Value(stack.gases.get("CO2", ZERO), "CO_2", MEASURED, "t"), own.apply(FOSSIL_AT_STACK, s=rows)
    left = own.apply(BY_DIFFERENCE, measured, fossil)
    if without_residue(left) < 0:
        # Where little biomass is burnt, measurement error is enough to leave none. All is then fossil.
        raise_finding = own.breach if -left <= fossil * FOSSIL_TOLERANCE else own.error
        raise_finding("negative_emissions", MORE_FOSSIL_THAN_MEASURED.format(excess=round(-left, 3)), CITATION)
    if without_residue(fossil) < 0:
        message = MORE_CAPTURED.format(captured=captured.fossil, given=round(inflows.co2.fossil, 3))
        own.error("captured_exceeds_emissions", message, "6.2 (5)")
    stack.gases["CO2"] = bare(min(max(fossil, ZERO), measured))
    stack.biomass_co2 = bare(min(max(left, ZERO), measured))
