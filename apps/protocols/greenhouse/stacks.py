"""A source whose flue gas goes through a monitored stack is counted once (QC.1.3.4)."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.declaration import Source
from apps.protocols.engine import ZERO, Equation, Line, Notebook, Reading, Text, Value
from apps.protocols.engine.findings import finding
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.gases import gas_label, gas_symbol
from apps.protocols.greenhouse.result import BIOMASS_CO2, without_residue
from apps.protocols.greenhouse.sectors import are_alternatives

COUNTED_AT_STACK = Equation(
    "", "QC.1.3.4", Text("Counted at the monitored stack", "Compté à la cheminée surveillée"), "E = 0"
)
BIOMASS_BY_DIFFERENCE = "QC.1.3.5 (1) b"
OTHER_FOSSIL = Equation(
    "",
    BIOMASS_BY_DIFFERENCE,
    Text(
        "Fossil CO₂ of the other sources that this stack measures",
        "CO₂ fossile des autres sources que mesure cette cheminée",
    ),
    r"CO_{2,s} = \sum_{s} CO_2",
    readings=(
        Reading(
            BIOMASS_BY_DIFFERENCE,
            Text(
                "Where a stack’s CO₂ from biomass is found by difference, the fossil CO₂ of every source that it "
                "measures is subtracted, whether or not the stack lists that source’s fuel.",
                "Lorsque le CO₂ de la biomasse d’une cheminée s’obtient par différence, le CO₂ fossile de chaque "
                "source qu’elle mesure est soustrait, que le combustible de cette source y soit inscrit ou non.",
            ),
        ),
    ),
)
BIOMASS_LEFT = Equation("", BIOMASS_BY_DIFFERENCE, BIOMASS_CO2, "CO_{2,bio} = CO_{2,r} − CO_{2,s}")
REMAINDER = Text("CO₂ not yet found to be fossil", "CO₂ qui n’est pas encore reconnu comme fossile")
MORE_FOSSIL_THAN_MEASURED = Text(
    "The fossil CO₂ calculated is {excess} t more than the stack measured, which leaves none for the biomass. Check "
    "the quantities and the readings, or give the measured biomass fraction.",
    "Le CO₂ fossile calculé dépasse de {excess} t ce que la cheminée a mesuré, ce qui ne laisse rien à la biomasse. "
    "Vérifiez les quantités et les mesures, ou donnez la fraction de biomasse mesurée.",
)
COUNTED_AT = Text("Counted in “{stack}”, and left out here", "Compté dans « {stack} » et exclu ici")
NO_SUCH_STACK = Text(
    "The stack said to measure this source is not a monitored source of this declaration.",
    "La cheminée censée mesurer cette source n’est pas une source surveillée en continu de cette déclaration.",
)
BIOMASS_UNKNOWN = Text(
    "This source burns biomass, but “{stack}” counts none. List the fuel there, or give its biomass fraction.",
    "Cette source brûle de la biomasse, mais « {stack} » n’en compte pas. Inscrivez-y le combustible ou sa fraction "
    "de biomasse.",
)
SAME_PROCESS = Text(
    "“{stack}” may already measure these emissions. If it does, say that this stack measures this source, so that "
    "they are counted once.",
    "« {stack} » mesure peut-être déjà ces émissions. Si c’est le cas, indiquez que cette cheminée mesure cette "
    "source, pour qu’elles ne soient comptées qu’une fois.",
)
SAME_FUEL = Text(
    "{fuel} is also among the fuels of “{stack}”. If it is the same fuel, say that this stack measures this "
    "source, so that it is counted once.",
    "{fuel} figure aussi parmi les combustibles de « {stack} ». S’il s’agit du même combustible, indiquez que cette "
    "cheminée mesure cette source, pour qu’il ne soit compté qu’une fois.",
)


def count_once(notebook: Notebook, declared: Sequence[Source], results: Sequence[SourceResult]) -> None:
    stacks = [result for result in results if result.measured_gases]
    fossil: dict[int, list[Line]] = {id(stack): [] for stack in stacks}
    for source, result in zip(declared, results, strict=True):
        if not result.calculated:
            continue
        if not source.measured_by:
            _warn_of_overlap(result, stacks)
            continue
        named = [
            other
            for entry, other in zip(declared, results, strict=True)
            if other is not result and not entry.measured_by and source.measured_by in (other.id, other.name)
        ]
        if len(named) != 1 or (named[0].calculated and not named[0].measured_gases):
            result.findings.append(finding("error", "invalid_input", NO_SUCH_STACK, "QC.1.3.4"))
        elif named[0].calculated:
            if tonnes := _fossil_unknown_to(named[0], result):
                fossil[id(named[0])].append(Line(Text.of(result.name), tonnes))
            _leave_to_stack(notebook, result, named[0])
    for stack in stacks:
        if fossil[id(stack)] and any(step.citation == BIOMASS_BY_DIFFERENCE for step in stack.trace):
            _take_from_biomass(notebook, stack, fossil[id(stack)])


def _fossil_unknown_to(stack: SourceResult, result: SourceResult) -> Decimal:
    """A stack knows of the fuels that it lists and, outside QC.1, of its own protocol's process."""
    listed = {use.fuel for use in stack.fuels}
    of_fuels = [(use.fuel, use.gases.get("CO2", ZERO)) for use in result.fuels]
    unlisted = sum((tonnes for fuel, tonnes in of_fuels if fuel not in listed), ZERO)
    if result.protocol == stack.protocol != "QC.1":
        return unlisted
    return unlisted + result.gases.get("CO2", ZERO) - sum((tonnes for _, tonnes in of_fuels), ZERO)


def _take_from_biomass(notebook: Notebook, stack: SourceResult, lines: list[Line]) -> None:
    own = Notebook(notebook.edition, notebook.year)
    fossil, remainder = own.sum(OTHER_FOSSIL, lines), Value(stack.biomass_co2, "CO_{2,r}", REMAINDER, "t")
    left = own.step(BIOMASS_LEFT, remainder - fossil, remainder, fossil)
    if without_residue(left) < 0:
        own.error("negative_emissions", MORE_FOSSIL_THAN_MEASURED.format(excess=-left), BIOMASS_BY_DIFFERENCE)
    moved = min(fossil, remainder)
    stack.gases["CO2"] = stack.gases.get("CO2", ZERO) + moved
    stack.biomass_co2 -= moved
    stack.trace += own.trace
    stack.findings += own.all()


def _warn_of_overlap(result: SourceResult, stacks: list[SourceResult]) -> None:
    for stack in stacks if not result.measured_gases else []:
        if stack.installation == result.installation and are_alternatives(stack.method, result.method):
            message = SAME_PROCESS.format(stack=stack.name)
            result.findings.append(finding("warning", "possible_double_count", message, "QC.1.3.4"))
        for use in result.fuels:
            if stack.installation == result.installation and any(use.fuel == other.fuel for other in stack.fuels):
                message = SAME_FUEL.format(fuel=use.label, stack=stack.name)
                result.findings.append(finding("warning", "possible_double_count", message, "QC.1.3.4"))


def _leave_to_stack(notebook: Notebook, result: SourceResult, stack: SourceResult) -> None:
    before, biomass = dict(result.gases), result.biomass_co2
    listed_at_stack = {use.fuel for use in stack.fuels}
    for use in result.fuels:
        # The stack has already worked out the CH₄ and N₂O of the fuels that it lists.
        for gas, tonnes in use.gases.items() if use.fuel in listed_at_stack else []:
            result.gases[gas] = result.gases.get(gas, ZERO) - tonnes
    result.fuels = [use for use in result.fuels if use.fuel not in listed_at_stack]
    for account in (result, *result.fuels):
        account.gases = {gas: t for gas, t in account.gases.items() if t > 0 and gas not in stack.measured_gases}
        account.biomass_co2 = ZERO if "CO2" in stack.measured_gases else account.biomass_co2
    if biomass != result.biomass_co2 and not stack.biomass_co2:
        result.findings.append(
            finding("error", "biomass_share_unknown", BIOMASS_UNKNOWN.format(stack=stack.name), "QC.1.3.5")
        )
    if "CO2" in stack.measured_gases:
        # The limits on methods concern the CO₂ that they give, and this source now gives none.
        result.findings_if_verified = []
        result.findings = [found for found in result.findings if found.code != "method_not_allowed"]

    left_out = [
        Value(tonnes - result.gases.get(gas, ZERO), gas_symbol(gas), gas_label(notebook.edition, gas), "t")
        for gas, tonnes in before.items()
    ]
    left_out.append(Value(biomass - result.biomass_co2, "CO_{2,bio}", BIOMASS_CO2, "t"))
    own = Notebook(notebook.edition, notebook.year)
    own.step(COUNTED_AT_STACK, ZERO, *filter(None, left_out), label=COUNTED_AT.format(stack=stack.name))
    result.trace += own.trace
