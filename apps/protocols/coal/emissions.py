"""Sections 20 to 22: a unit's CO₂, by monitoring or by fuel."""

from collections.abc import Iterable
from decimal import Decimal

from apps.protocols.coal import interpretations
from apps.protocols.coal.methods.burning import FUEL_CO2
from apps.protocols.coal.methods.monitoring import BIOMASS_FRACTION
from apps.protocols.coal.result import CO2
from apps.protocols.coal.sections import Captured, Sections, schedule_4
from apps.protocols.engine import ZERO, Equation, Place, RowValues, Text, Value, Workings
from apps.protocols.engine.results import Item, SourceResult

BIOMASS = Text("CO₂ from biomass", "CO₂ de la biomasse")
BY_MONITORING = Equation("", "21 (1)", CO2, "CO_2 = max(E_g - E_bio, 0) + E_{non scs}")
BIOMASS_BY_VOLUME = Equation(
    "",
    "21 (2) (d) (ii)",
    BIOMASS,
    "E_bio = max((Bio_fr * E_g) - E_s, 0)",
    interpretations=(interpretations.NO_NEGATIVE_BIOMASS,),
)
BIOMASS_BY_FUEL = Equation("", "21 (1)", BIOMASS, "E_bio = sum(i, E_i)", interpretations=(interpretations.BIOMASS,))
BY_FUEL = Equation("", "22", CO2, "CO_2 = E + E_s - E_scs")
FUELS = Equation(
    "", "22", Text("CO₂ from the fossil fuels burnt", "CO₂ des combustibles fossiles brûlés"), "E = sum(i, E_i)"
)

# Under which `coal.direct_measurement` reports what was stored.
STORED_ITEM = schedule_4("3 (e)")
MEASURED = Text("CO₂ measured by the monitoring system", "CO₂ mesuré par le système de mesure en continu")
UNMONITORED = Text("CO₂ measured directly and not stored", "CO₂ mesuré directement et non séquestré")
SORBENT = Text("CO₂ from sorbent", "CO₂ du sorbant")
STORED = Text("CO₂ captured and stored", "CO₂ capté et séquestré")
BIOMASS_METHOD = Text("CO₂ from biomass is determined", "Le CO₂ de la biomasse est déterminé")
BIOMASS_METHODS = {
    False: Text("By fuel, under paragraph (a)", "Selon le combustible, en vertu de l’alinéa a)"),
    True: Text("From monitoring data, under paragraph (b)", "À partir des mesures en continu, en vertu de l’alinéa b)"),
}
ALREADY_MEASURED = Text(
    "The monitoring system already measures the CO₂ of: {names}. It is not added again.",
    "Le système de mesure en continu mesure déjà le CO₂ de : {names}. Il n’est pas ajouté de nouveau.",
)
NOT_SUBTRACTED = Text(
    "Stored CO₂ never reaches the monitored stack, so it is not subtracted again.",
    "Le CO₂ séquestré n’atteint pas la cheminée surveillée; il n’est donc pas soustrait de nouveau.",
)
NEEDS_MONITORING = Text(
    "With a gasification system or a direct measurement, the unit’s CO₂ must come from a continuous monitoring system.",
    "Avec un système de gazéification ou une mesure directe, le CO₂ du groupe doit provenir d’un système de mesure "
    "en continu.",
)
GASIFIER_MISSING = Text(
    "Add the gasification system’s CO₂ as a source measured directly, even if it is zero.",
    "Ajoutez le CO₂ du système de gazéification comme source mesurée directement, même s’il est nul.",
)
STORED_UNLISTED = Text(
    "The direct measurements leave out {tonnes} t as stored. Enter them under the CO₂ captured too, with their site.",
    "Les mesures directes excluent {tonnes} t séquestrées. Saisissez-les aussi sous le CO₂ capté, avec leur lieu.",
)
NO_BIOMASS_METHOD = Text(
    "Biomass is burnt, but its CO₂ is not determined, and so counts as fossil. Use the hourly volumes, or add the "
    "fuel as a source.",
    "De la biomasse est brûlée, mais son CO₂ n’est pas déterminé et compte donc comme fossile. Utilisez les volumes "
    "horaires ou ajoutez le combustible comme source.",
)
TOO_MUCH = Text(
    "{part} t is more than the {whole} t from which it is subtracted.",
    "{part} t, c’est plus que les {whole} t dont il faut les soustraire.",
)


def of_category(sources: Iterable[SourceResult], *categories: str) -> list[SourceResult]:
    return [source for source in sources if source.calculated and source.category in categories]


def stored_co2(captured: Iterable[Captured]) -> Value:
    tonnes = sum((row.tonnes for row in captured if row.operation == "stored" and not row.biomass), ZERO)
    return Value(tonnes, "E_{scs}", STORED, "t", interpretations=(interpretations.STORED,) if tonnes else ())


def by_fuel(
    workings: Workings, sources: list[SourceResult], stored: Value, gasification: bool
) -> tuple[Value, list[Item]]:
    if gasification or of_category(sources, "direct"):
        workings.error("method_not_allowed", NEEDS_MONITORING, "20 (2)")
    fossil = [source for source in of_category(sources, "fuel") if not source.biomass_co2]
    fuels = workings.apply(FUELS, i=[_of_fuel(source, _co2(source)) for source in fossil])
    sorbent = _total(sources, "sorbent", "E_s", SORBENT)
    if stored > fuels + sorbent:
        workings.error(
            "captured_exceeds_emissions",
            TOO_MUCH.format(part=stored, whole=fuels + sorbent),
            "22",
            Place(Sections.captured),
        )
        stored = stored_co2([])
    co2 = workings.apply(BY_FUEL, fuels, sorbent, stored)
    cited = schedule_4("3 (c) (ii)")
    items = [Item(Text.join([Text("CO₂", "CO₂"), source.name]), _co2(source), "t", cited) for source in fossil]
    return co2, [*items, *(Item(term.label, Decimal(term), "t", cited) for term in (sorbent, stored))]


def by_monitoring(
    workings: Workings, sources: list[SourceResult], stored: Value, gasification: bool
) -> tuple[Value, list[Item]]:
    measured, direct = _total(sources, "stack", "E_g", MEASURED), _total(sources, "direct", "E_{non scs}", UNMONITORED)
    sorbent = _total(sources, "sorbent", "E_s", SORBENT)
    stacks, fuels = of_category(sources, "stack"), of_category(sources, "fuel")
    fractions = [
        (stack, item.value)
        for stack in stacks
        for item in stack.reported
        if item.label == BIOMASS_FRACTION and isinstance(item.value, Decimal)
    ]
    if fractions:
        share = sum((_co2(stack) * fraction for stack, fraction in fractions), ZERO)
        fraction = Value(share / measured if measured else ZERO, "Bio_{fr}", BIOMASS_FRACTION)
        biomass = workings.apply(BIOMASS_BY_VOLUME, fraction, measured, sorbent)
    else:
        biomass = workings.apply(
            BIOMASS_BY_FUEL, i=[_of_fuel(fuel, fuel.biomass_co2) for fuel in fuels if fuel.biomass_co2]
        )
        if not biomass and any(
            use.fuel.startswith("biomass") and use.quantity for stack in stacks for use in stack.fuels
        ):
            workings.warning("biomass_not_determined", NO_BIOMASS_METHOD, "21 (1)")
    if biomass > measured and stacks:
        workings.error("negative_emissions", TOO_MUCH.format(part=biomass, whole=measured), "21 (1)")
    if twice := [fuel.name for fuel in fuels if _co2(fuel)]:
        workings.warning("counted_once", ALREADY_MEASURED.format(names=Text.join(twice)), "20 (1)")
    for source in of_category(sources, "fuel", "sorbent"):
        source.memo_co2 = source.gases.pop("CO2", ZERO)
    if stored:
        workings.warning("counted_once", NOT_SUBTRACTED, "21 (1)", Place(Sections.captured))
    _check_stored_is_listed(workings, sources, stored)
    if gasification and not of_category(sources, "direct"):
        workings.error("gasification_missing", GASIFIER_MISSING, "20 (2)")
    co2 = workings.apply(BY_MONITORING, measured, biomass, direct)
    cited = schedule_4("3 (c) (i)")
    items = [Item(term.label, Decimal(term), "t", cited) for term in (measured, biomass, direct, sorbent)]
    return co2, [*items, Item(BIOMASS_METHOD, BIOMASS_METHODS[bool(fractions)], "", cited)]


def _check_stored_is_listed(workings: Workings, sources: list[SourceResult], stored: Value) -> None:
    """Only what is listed as captured is reported with its site, and calls for proof."""
    items = [item for source in of_category(sources, "direct") for item in source.reported]
    tonnes = sum((i.value for i in items if i.citation == STORED_ITEM and isinstance(i.value, Decimal)), ZERO)
    if tonnes > stored:
        message = STORED_UNLISTED.format(tonnes=tonnes)
        workings.warning("detail_missing", message, schedule_4("3 (d), (e)"), Place(Sections.captured))


def _of_fuel(source: SourceResult, tonnes: Decimal) -> RowValues:
    return RowValues(Text.of(source.name), Value(tonnes, "E_i", FUEL_CO2, "t"))


def _co2(source: SourceResult) -> Decimal:
    return source.gases.get("CO2", ZERO)


def _total(sources: list[SourceResult], category: str, symbol: str, label: Text) -> Value:
    return Value(sum(map(_co2, of_category(sources, category)), ZERO), symbol, label, "t")
