"""A stack against what is said to go through it. The regulation sets no tolerance: these are the product's own."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.engine import ZERO, Text, Workings
from apps.protocols.engine.results import Cell, Column, Flue, Grid, SourceResult
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.result import BIOMASS_CO2, FOSSIL_CO2
from apps.protocols.greenhouse.stacks.by_difference import CAPTURED
from apps.protocols.greenhouse.stacks.inflows import FOSSIL_TOLERANCE, Co2, Inflows

# Wider, since wood is seldom at the water content of the table's row.
BIOMASS_TOLERANCE = Decimal("0.35")
# So far above its fuels, a stack’s own figure is in doubt.
WRONG_UNIT = 100

TITLE = Text("What goes through the stack, against its readings", "Ce qui passe par la cheminée, comparé à ses mesures")
EXPECTED = Text("Expected at the monitor", "Attendu à l’appareil de mesure")
COUNTED = Text("Measured, and counted", "Mesuré, et compté")
GAP = Text("Gap", "Écart")
UNKNOWN = Text("Not known", "Inconnu")
AT_MOST = Text("{label} (at most)", "{label} (au plus)")
TOLERANCES = Text(
    "A gap is put down to measurement error up to {fossil}% for fossil CO₂ and {biomass}% for biomass. These limits "
    "are this service’s own, not the regulation’s.",
    "Un écart est attribué à l’erreur de mesure jusqu’à {fossil} % pour le CO₂ fossile et {biomass} % pour la "
    "biomasse. Ces limites sont propres à ce service, et non au règlement.",
).format(fossil=int(FOSSIL_TOLERANCE * 100), biomass=int(BIOMASS_TOLERANCE * 100))
LARGER_THAN_STACK = Text(
    "What is said to go through this stack gives {expected} t of {gas}, but it measured {measured} t. No measurement "
    "error explains that. Check the readings, their unit and the quantities, and that each source does go through it.",
    "Ce qui est censé passer par cette cheminée donne {expected} t de {gas}, mais elle en a mesuré {measured} t. "
    "Aucune erreur de mesure ne l’explique. Vérifiez les mesures, leur unité et les quantités, et que chaque source "
    "y passe bien.",
)
MORE_THAN_THE_BIOMASS = Text(
    "{counted} t of CO₂ are counted as coming from biomass, but the biomass listed gives about {expected} t. Check "
    "its quantity, and that no fossil fuel, sorbent or process is missing.",
    "{counted} t de CO₂ sont attribuées à la biomasse, mais la biomasse saisie en donne environ {expected} t. "
    "Vérifiez sa quantité, et qu’il ne manque aucun combustible fossile, absorbant ni procédé.",
)
DUTY_IN_DOUBT = Text(
    "If the difference were fossil, the declaration would have to be verified.",
    "Si la différence était fossile, la déclaration devrait être vérifiée.",
)
LESS_THAN_THE_FOSSIL = Text(
    "The biomass fraction leaves {counted} t of fossil CO₂, but the fossil sources of this stack give {expected} t. "
    "Check the fraction and the quantities.",
    "La fraction de biomasse laisse {counted} t de CO₂ fossile, mais les sources fossiles de cette cheminée en "
    "donnent {expected} t. Vérifiez la fraction et les quantités.",
)
UNEXPLAINED = Text(
    "The stack measured {measured} t of CO₂, but what is said to go through it gives {expected} t. Check the "
    "readings and their unit. If a fuel is missing, so are its CH₄ and N₂O.",
    "La cheminée a mesuré {measured} t de CO₂, mais ce qui est censé y passer en donne {expected} t. Vérifiez les "
    "mesures et leur unité. S’il manque un combustible, son CH₄ et son N₂O manquent aussi.",
)


def reconcile_co2(own: Workings, stack: SourceResult, flue: Flue, inflows: Inflows, captured: Co2) -> None:
    if not any(line.co2 for line in inflows.lines):
        return
    given, counted = inflows.co2, Co2.of(stack)
    expected = Co2(given.fossil - captured.fossil, given.biomass - captured.biomass)
    is_whole = all(line.co2 for line in inflows.lines)
    stack.reconciliation = _grid(inflows, captured, expected, counted)

    least = given.fossil * (1 - FOSSIL_TOLERANCE) + (given.biomass - given.ceiling) * (1 - BIOMASS_TOLERANCE)
    most = given.fossil * (1 + FOSSIL_TOLERANCE) + given.biomass * (1 + BIOMASS_TOLERANCE)
    surely_fossil = given.fossil - given.doubtful
    totals = {"expected": _whole(expected.total), "measured": _whole(counted.total)}
    if counted.total + captured.total < least:
        own.breach("stack_gap", LARGER_THAN_STACK.format(gas="CO₂", **totals), "QC.1.3.4")
    elif flue.fraction_is_measured and counted.fossil + captured.fossil < surely_fossil * (1 - FOSSIL_TOLERANCE):
        tonnes = {"counted": _whole(counted.fossil), "expected": _whole(surely_fossil - captured.fossil)}
        own.breach("stack_gap", LESS_THAN_THE_FOSSIL.format(**tonnes), "QC.1.3.5 (2)")
    elif is_whole and not flue.fraction_is_measured and counted.biomass:
        _check_biomass(own, stack, counted.biomass + captured.biomass, given.biomass)
    elif is_whole and counted.total + captured.total > most:
        is_far = not flue.has_process and counted.total >= WRONG_UNIT * given.total
        (own.breach if is_far else own.warning)("stack_gap", UNEXPLAINED.format(**totals), "QC.1.3.4")


def check_duty_in_doubt(workings: Workings, sources: Sequence[SourceResult], verification: int) -> None:
    """For an emitter that need not be verified: a lesser gap is a breach too where the duty hangs on it."""
    doubted = [source for source in sources if source.unexplained_biomass_co2]
    threshold = workings.edition.parameter("verification_threshold")
    if verification < threshold <= verification + sum(source.unexplained_biomass_co2 for source in doubted):
        for found in (found for source in doubted for found in source.findings if found.code == "stack_gap"):
            found.severity, found.message = "breach", Text.join([found.message, DUTY_IN_DOUBT], " ")


def reconcile_gas(own: Workings, gas: str, measured: Decimal, expected: Decimal) -> None:
    """For a gas other than CO₂."""
    if measured < expected * (1 - FOSSIL_TOLERANCE):
        message = LARGER_THAN_STACK.format(gas=gas_name(gas), expected=round(expected, 3), measured=round(measured, 3))
        own.breach("stack_gap", message, "QC.1.3.4")


def _check_biomass(own: Workings, stack: SourceResult, counted: Decimal, expected: Decimal) -> None:
    message = MORE_THAN_THE_BIOMASS.format(counted=_whole(counted), expected=_whole(expected))
    if counted > expected * (1 + BIOMASS_TOLERANCE):
        own.breach("stack_gap", message, "QC.1.3.5 (1) b")
    elif counted > expected * (1 + FOSSIL_TOLERANCE):
        own.warning("stack_gap", message, "QC.1.3.5 (1) b")
        stack.unexplained_biomass_co2 = counted - expected


def _grid(inflows: Inflows, captured: Co2, expected: Co2, counted: Co2) -> Grid:
    has_biomass, places = bool(expected.biomass or counted.biomass), 0 if counted.total >= 1000 else 1

    def row(label: Text, co2: Co2 | None) -> list[Cell]:
        if co2 is None:
            return [label, *[None, None] * has_biomass, UNKNOWN]
        parts = [round(part, places) if part else None for part in (co2.fossil, co2.biomass)]
        return [AT_MOST.format(label=label) if co2.ceiling else label, *parts * has_biomass, round(co2.total, places)]

    rows = [row(line.label, line.co2) for line in inflows.lines]
    rows += [row(CAPTURED, Co2(-captured.fossil, -captured.biomass))] if captured.total else []
    gap = Co2(counted.fossil - expected.fossil, counted.biomass - expected.biomass)
    origins = [Column(FOSSIL_CO2, unit="t"), Column(BIOMASS_CO2, unit="t")] * has_biomass
    return Grid(
        title=TITLE,
        columns=[Column(Text("Origin", "Provenance")), *origins, Column(Text("All CO₂", "Tout le CO₂"), unit="t")],
        rows=[*rows, row(EXPECTED, expected), row(COUNTED, counted), row(GAP, gap)],
        summary=TOLERANCES,
    )


def _whole(tonnes: Decimal) -> Decimal:
    return round(max(tonnes, ZERO), 0 if tonnes >= 100 else 1)
