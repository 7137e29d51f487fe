"""The CO₂ that is said to go through a stack: its own fuels and process, and the sources that it measures."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct

from apps.protocols.engine import ZERO, Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import finding
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Account, Flue, FuelUse, Proposal, SourceResult
from apps.protocols.greenhouse.ledger import accounts_of
from apps.protocols.greenhouse.stacks.links import Linked

# The product's own allowance for rounding, where a stack's quantity is said to hold its sources'.
ROUNDING = Decimal("1.005")
# And for measurement error, between a stack and its fossil sources.
FOSSIL_TOLERANCE = Decimal("0.15")

PROCESS = Text("CO₂ of the process", "CO₂ du procédé")
SAME_OR_NOT = Text(
    "{what} stands both here ({listed}) and in {sources} ({linked}), which this stack measures. Say whether it is "
    "the same quantity, counted once, or two that add up.",
    "« {what} » figure à la fois ici ({listed}) et dans {sources} ({linked}), que cette cheminée mesure. Indiquez "
    "s’il s’agit de la même quantité, comptée une fois, ou de deux quantités qui s’additionnent.",
)
CANNOT_INCLUDE = Text(
    "{what} stands both here ({listed}) and in {sources} ({linked}), which this stack measures. The first quantity "
    "is too small to include the second. Mend one, or confirm that they add up.",
    "« {what} » figure à la fois ici ({listed}) et dans {sources} ({linked}), que cette cheminée mesure. La "
    "première quantité est trop petite pour comprendre la seconde. Corrigez-en une, ou confirmez qu’elles "
    "s’additionnent.",
)
QUOTED = Text("“{name}”", "« {name} »")
ANSWERS = {
    "true": Text("It is the same: count it once", "C’est la même quantité : la compter une fois"),
    "false": Text("They are distinct: add them up", "Elles sont distinctes : les additionner"),
}


class Co2(Struct, frozen=True):
    """`doubtful` is the part of `fossil` that may hold biomass, and `ceiling` the part of `biomass` that is one."""

    fossil: Decimal = ZERO
    biomass: Decimal = ZERO
    doubtful: Decimal = ZERO
    ceiling: Decimal = ZERO

    @classmethod
    def of(cls, account: Account, *, may_hold_biomass: bool = False, ceiling: bool = False) -> "Co2":
        fossil, biomass = account.gases.get("CO2", ZERO), account.biomass_co2
        return cls(fossil, biomass, fossil * may_hold_biomass, biomass * ceiling)

    @property
    def total(self) -> Decimal:
        return self.fossil + self.biomass


def add_co2(parts: Iterable[Co2]) -> Co2:
    columns = zip(*((part.fossil, part.biomass, part.doubtful, part.ceiling) for part in parts), strict=True)
    return Co2(*(sum(column, ZERO) for column in columns))


class Inflow(Struct, frozen=True):
    """`co2` is None where it cannot be worked out."""

    label: Text
    co2: Co2 | None


class Burnt(Struct, frozen=True):
    """A fuel or, with no `use`, a process, with the CO₂ that it gave before any stack took that over."""

    source: SourceResult
    use: FuelUse | None
    co2: Co2


class Inflows(Struct, frozen=True):
    """`included` is what sources give that the stack's own quantities already hold."""

    lines: list[Inflow]
    included: list[Burnt]
    process_is_unknown: bool

    @property
    def co2(self) -> Co2:
        return add_co2(line.co2 for line in self.lines if line.co2)


def burnt_in(source: SourceResult) -> list[Burnt]:
    if flue := source.flue:
        fuels = [
            Burnt(source, use, Co2.of(listed.working, may_hold_biomass=use.may_hold_biomass, ceiling=listed.ceiling))
            for use, listed in zip(source.fuels, flue.fuels, strict=True)
        ]
        return [*fuels, Burnt(source, None, Co2(flue.process_co2 or ZERO))]
    fuels = [Burnt(source, use, Co2.of(use, may_hold_biomass=use.may_hold_biomass)) for use in source.fuels]
    return [*fuels, Burnt(source, None, Co2.of(accounts_of(source)[-1][1]))]


def inflows_of(edition: Edition, stack: Linked, flue: Flue, burnt: dict[Linked, list[Burnt]]) -> Inflows:
    *own_fuels, own_process = burnt[stack]
    upstream = [item for linked in stack.with_upstream()[1:] for item in burnt[linked]]
    process = [
        item for item in upstream if not item.use and item.co2.total and _is_process_of(edition, stack.result, item)
    ]
    included = []
    for fuel in dict.fromkeys(item.use.fuel for item in own_fuels if item.use):
        own, others = ([item for item in items if _burns(item, fuel)] for items in (own_fuels, upstream))
        included += others if own and others and _is_included(stack.result, flue, own, others) else []
    if flue.process_co2 and process and _is_included(stack.result, flue, [own_process], process):
        included += process

    lines = [
        Inflow(use.label, item.co2 if listed.working.calculated else None)
        for item, listed in zip(own_fuels, flue.fuels, strict=True)
        if (use := item.use)
    ]
    unknown = flue.has_process and flue.process_co2 is None and not process
    if unknown or flue.process_co2:
        lines.append(Inflow(PROCESS, None if unknown else own_process.co2))
    lines += [_from_source(linked, burnt, included) for linked in stack.fed_by]
    return Inflows([line for line in lines if line.co2 is None or line.co2.total], included, unknown)


def _from_source(source: Linked, burnt: dict[Linked, list[Burnt]], included: list[Burnt]) -> Inflow:
    members, counted = source.with_upstream(), {id(item) for item in included}
    items = [item for member in members for item in burnt[member]]
    # What the members now hold is not what they burnt, if one of them is a stack that measured it.
    whole = add_co2(Co2.of(member.result) for member in members)
    less = add_co2(item.co2 for item in items if id(item) in counted)
    fossil, biomass = max(whole.fossil - less.fossil, ZERO), max(whole.biomass - less.biomass, ZERO)
    doubtful = add_co2(item.co2 for item in items if id(item) not in counted).doubtful
    return Inflow(QUOTED.format(name=source.result.name), Co2(fossil, biomass, min(doubtful, fossil)))


def _burns(item: Burnt, fuel: str) -> bool:
    return item.use is not None and item.use.fuel == fuel and item.use.quantity != 0


def _is_process_of(edition: Edition, stack: SourceResult, item: Burnt) -> bool:
    own, other = method_in(edition, stack.method), method_in(edition, item.source.method)
    return bool(own and other and own.original.protocol == other.original.protocol)


def _is_included(stack: SourceResult, flue: Flue, own: list[Burnt], others: list[Burnt]) -> bool:
    """The filer's answer. Until it is given, the likelier one serves for the figures, and nothing can be signed."""
    listed, linked, unit = _amounts(own, others)
    fits = not listed or linked <= listed * ROUNDING
    if flue.includes_sources is False or (flue.includes_sources and fits):
        return flue.includes_sources
    words = SAME_OR_NOT if fits else CANNOT_INCLUDE
    message = words.format(
        what=own[0].use.label if own[0].use else PROCESS,
        listed=Text.join([round(listed, 3), unit], "\N{NO-BREAK SPACE}"),
        linked=Text.join([round(linked, 3), unit], "\N{NO-BREAK SPACE}"),
        sources=Text.join(dict.fromkeys(QUOTED.format(name=item.source.name) for item in others)),
    )
    found = finding("error", "same_fuel_unsettled", message, "QC.1.3.4")
    found.field = "includes_sources"
    stack.findings.append(found)
    for answer in ANSWERS if fits else ["false"]:
        proposal = Proposal(code=found.code, answer=answer, label=ANSWERS[answer], inputs={found.field: answer})
        stack.proposals += [] if proposal in stack.proposals else [proposal]
    return fits


def _amounts(own: list[Burnt], others: list[Burnt]) -> tuple[Decimal, Decimal, Text]:
    """Quantities of fuel where all are known in one unit, and otherwise their CO₂."""
    units = {item.use.unit if item.use and item.use.quantity is not None else "" for item in [*own, *others]}
    if len(units) == 1 and (unit := units.pop()):
        listed, linked = (sum((i.use.quantity or ZERO for i in side if i.use), ZERO) for side in (own, others))
        return listed, linked, Text.of(unit)
    listed, linked = (add_co2(item.co2 for item in side).total for side in (own, others))
    return listed, linked, Text("t of CO₂", "t de CO₂")
