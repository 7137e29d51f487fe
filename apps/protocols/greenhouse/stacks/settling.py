"""Each tonne that goes through a monitored stack is counted there, once, and by its origin."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.declaration import Source
from apps.protocols.engine import ZERO, Equation, Text, Value, Workings
from apps.protocols.engine.results import Flue, SourceResult
from apps.protocols.greenhouse.captured import Operation, stack_key
from apps.protocols.greenhouse.gases import gas_label, gas_symbol
from apps.protocols.greenhouse.result import BIOMASS_CO2, without_residue
from apps.protocols.greenhouse.stacks.by_difference import split_by_difference
from apps.protocols.greenhouse.stacks.inflows import Burnt, Co2, Inflows, add_co2, burnt_in, inflows_of
from apps.protocols.greenhouse.stacks.links import Linked, link
from apps.protocols.greenhouse.stacks.overlaps import check_overlaps
from apps.protocols.greenhouse.stacks.reconciliation import reconcile_co2, reconcile_gas

COUNTED_AT_STACK = Equation(
    "", "QC.1.3.4", Text("Counted at the monitored stack", "Compté à la cheminée surveillée"), "E = 0"
)
COUNTED_AT = Text("Counted in “{stack}”, and left out here", "Compté dans « {stack} » et exclu ici")
WHICH_STACK = Text(
    "Say which stack this CO₂ would have gone through: the stacks’ figures depend on it.",
    "Indiquez par quelle cheminée ce CO₂ serait passé : les résultats des cheminées en dépendent.",
)


def settle_stacks(
    workings: Workings, declared: Sequence[Source], results: Sequence[SourceResult], captured: Sequence[Operation]
) -> None:
    roots = link(declared, results)
    if stacks := [linked for root in roots for linked in root.with_upstream() if linked.result.measured_gases]:
        burnt = {linked: burnt_in(linked.result) for root in roots for linked in root.with_upstream()}
        loose = [item for root in roots if not root.result.measured_gases for item in burnt[root]]
        upstream = [row for row in captured if row.upstream_of_monitor]
        for stack in reversed(stacks):
            unexplained = _settle(workings, stack, burnt, upstream)
            check_overlaps(stack.result, burnt[stack], unexplained, loose)
    for result in results:
        result.flue = None


def _settle(workings: Workings, stack: Linked, burnt: dict[Linked, list[Burnt]], upstream: list[Operation]) -> Decimal:
    """Gives the CO₂ that it measured beyond that of its fuels and sources."""
    result, members, own = stack.result, stack.with_upstream()[1:], Workings(workings.edition, workings.year)
    included: list[Burnt] = []
    unexplained = ZERO
    if flue := result.flue:
        inflows = inflows_of(workings.edition, stack, flue, burnt)
        included = inflows.included
        unexplained = Co2.of(result).total - inflows.co2.total + (flue.process_co2 or ZERO)
        subtracts = _settle_co2(workings, own, stack, flue, inflows, upstream)
        counted = {id(item) for item in included}
        for member in members:
            burnt[member] = [item for item in burnt[member] if id(item) not in counted]
            _hold_to_limits(member.result, add_co2(item.co2 for item in burnt[member]).fossil * subtracts)
        if any(member.result.fuels for member in members) and not result.fuels:
            result.findings = [found for found in result.findings if found.code != "fuels_missing"]
            result.not_calculated = [gas for gas in result.not_calculated if gas not in ("CH4", "N2O")]
    for gas in result.measured_gases:
        if gas != "CO2":
            given = sum((member.result.gases.get(gas, ZERO) for member in members), ZERO)
            reconcile_gas(own, gas, result.gases.get(gas, ZERO), given)
    own.add_to(result)
    result.gases = {gas: tonnes for gas, tonnes in result.gases.items() if tonnes}
    for member in members:
        _leave_to_stack(workings, member.result, result, included)
    return unexplained


def _settle_co2(
    workings: Workings, own: Workings, stack: Linked, flue: Flue, inflows: Inflows, upstream: list[Operation]
) -> bool:
    """Gives whether the fossil CO₂ is the calculated one, the rest of the readings being biomass."""
    by_difference = not flue.fraction_is_measured and inflows.co2.biomass > 0
    rows = [row for row in upstream if row.upstream_of() == stack_key(stack.result)]
    captured = add_co2(Co2(biomass=row.tonnes) if row.biomass else Co2(row.tonnes) for row in rows)
    if by_difference:
        split_by_difference(own, stack.result, flue, inflows, captured)
    reconcile_co2(own, stack.result, flue, inflows, captured)
    if by_difference or own.all():
        for row in upstream:
            if row.upstream_of() is None:
                workings.error("capture_point_unknown", WHICH_STACK, "6.2 (5)", row.at("stack"))
    return by_difference


def _hold_to_limits(source: SourceResult, subtracted: Decimal) -> None:
    """The limits on methods concern the CO₂ that they give, so they fall where a measurement replaces it."""
    source.subtracted_co2 = subtracted
    if subtracted:
        # QC.1.3.5 (1) is closed to a mix that holds waste of unknown biomass.
        for found in source.findings:
            if (found.code, found.severity) == ("biomass_share_unknown", "warning"):
                found.severity = "breach"
    else:
        source.findings_if_verified = []
        source.unsettled_limits = [limit for limit in source.unsettled_limits if limit.row.unless_declared]
        source.findings = [found for found in source.findings if found.code != "method_not_allowed"]


def _leave_to_stack(workings: Workings, source: SourceResult, stack: SourceResult, included: list[Burnt]) -> None:
    before, biomass = dict(source.gases), source.biomass_co2
    # The stack has already worked out the CH₄ and N₂O of the fuel that its own quantities hold.
    for use in (item.use for item in included if item.use and item.source is source):
        source.fuels = [other for other in source.fuels if other is not use]
        for gas, tonnes in use.gases.items():
            left = source.gases.get(gas, ZERO) - tonnes
            source.gases[gas] = left if without_residue(left) else ZERO
    for account in (source, *source.fuels):
        account.gases = {gas: t for gas, t in account.gases.items() if t > 0 and gas not in stack.measured_gases}
        account.biomass_co2 = ZERO if "CO2" in stack.measured_gases else account.biomass_co2

    left_out = [
        Value(tonnes - source.gases.get(gas, ZERO), gas_symbol(gas), gas_label(workings.edition, gas), "t")
        for gas, tonnes in before.items()
    ]
    left_out.append(Value(biomass - source.biomass_co2, "CO_{2,bio}", BIOMASS_CO2, "t"))
    if any(left_out):
        own = Workings(workings.edition, workings.year)
        own.apply(COUNTED_AT_STACK, *filter(None, left_out), label=COUNTED_AT.format(stack=stack.name))
        own.add_to(source)
