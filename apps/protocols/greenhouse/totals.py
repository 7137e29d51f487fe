"""The figures of section 6.2, from the ledger."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from apps.protocols.engine import ZERO, Equation, Interpretation, RowValues, Text, Value, Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import FuelUse, Item, SourceResult
from apps.protocols.greenhouse.gases import add_gases, gas_label, in_schedule_order, warming_potential
from apps.protocols.greenhouse.ledger import Ledger
from apps.protocols.greenhouse.result import (
    BIOMASS_CO2,
    CO2E,
    MEMO_CO2,
    TOTAL,
    VERIFICATION_FIGURE,
    GasLine,
    Subtotal,
)

ADDITIVE_UNITS = {"t", "kg", "m³", "kL", "L", "GJ", "MWh", CO2E}

EQUIVALENT = Equation(
    "",
    "6.2 (1)",
    Text("Emissions in CO₂ equivalent", "Émissions en équivalent CO₂"),
    "E = sum(i, GES_i * PRP_i)",
    CO2E,
)
ROUNDED_TOTAL = Equation(
    "",
    "6.2 (1)",
    TOTAL,
    "Total = ceil(E - C)",
    CO2E,
    (
        Interpretation(
            "6.2 (1)",
            Text(
                "The total includes CO₂ from biomass. It is rounded up once, at the end, after rounding to nine "
                "decimals so that the residue of a division cannot add a tonne.",
                "Le total comprend le CO₂ de la biomasse. Il est arrondi à l’entier supérieur une seule fois, à la "
                "fin, "
                "après un arrondi à neuf décimales pour que le reste d’une division n’ajoute pas une tonne.",
            ),
        ),
    ),
)
FOR_VERIFICATION = Equation(
    "",
    "6.6",
    VERIFICATION_FIGURE,
    "V = ceil(max(E - CO_{2,bio} - C - X, 0))",
    CO2E,
    (
        Interpretation(
            "6.6",
            Text(
                "This figure leaves out CO₂ from biomass, but not the CH₄ and N₂O of biomass.",
                "Cette quantité exclut le CO₂ de la biomasse, mais non le CH₄ et le N₂O de la biomasse.",
            ),
        ),
    ),
)
GROSS_TOTAL = Interpretation(
    "6.2 (2), (5)",
    Text(
        "Under this edition the total is gross: CO₂ captured, stored or eliminated leaves only the figure by gas.",
        "Dans cette édition, le total est brut : le CO₂ capté, stocké ou éliminé n’est exclu que de la quantité par "
        "gaz.",
    ),
)
TAKEN_OFF = Text(
    "Gas captured or transferred that this edition takes off", "Gaz capté ou transféré que cette édition exclut"
)
ANY_GAS_TAKEN_OFF = Equation(
    "",
    "6.2 (1)",
    TAKEN_OFF,
    "C = sum(i, GES_i * PRP_i)",
    CO2E,
    (
        Interpretation(
            "1, 6.2 (1), (2)",
            Text(
                "From 2024, any greenhouse gas that is captured or transferred leaves the figures, unless its "
                "source’s method has already deducted it. One from a source that is not verified leaves the total, "
                "and not the verification figure, which never held it. What burning it gives is a source of its own.",
                "À partir de 2024, tout gaz à effet de serre capté ou transféré est exclu des quantités, sauf si la "
                "méthode de sa source l’a déjà déduit. Celui d’une source non soumise à la vérification est exclu du "
                "total, et non de la quantité à vérifier, qui ne le comptait pas. Ce que produit sa combustion est "
                "une source distincte.",
            ),
        ),
    ),
)
TAKEN_OFF_VERIFIED = Text(
    "Of that gas, what counted toward verification", "Part de ce gaz qui comptait pour la vérification"
)
NOT_VERIFIED = Text(
    "Sources that this edition does not verify", "Sources que cette édition ne soumet pas à la vérification"
)
TONNES = Text("Emissions of the gas", "Émissions du gaz")


def equivalent(workings: Workings, gases: dict[str, Decimal], biomass_co2: Decimal) -> Value:
    return workings.apply(EQUIVALENT, i=_weighed(workings.edition, gases, biomass_co2))


def _weighed(edition: Edition, gases: dict[str, Decimal], biomass_co2: Decimal = ZERO) -> list[RowValues]:
    parts = [(gas_label(edition, gas), gases[gas], warming_potential(edition, gas)) for gas in in_schedule_order(gases)]
    parts += [(BIOMASS_CO2, biomass_co2, warming_potential(edition, "CO2"))] if biomass_co2 else []
    return [RowValues(label, Value(tonnes, "GES_i", TONNES, "t"), gwp) for label, tonnes, gwp in parts]


def total_and_verification(workings: Workings, ledger: Ledger) -> tuple[int, int]:
    biomass = Value(ledger.biomass_co2(), "CO_{2,bio}", BIOMASS_CO2, "t")
    gross = equivalent(workings, ledger.gases(), biomass)

    taken_off = _taken_off(workings, ledger.removed("captured_out_of_total"), TAKEN_OFF)
    notes = [GROSS_TOTAL] if ledger.removals and not workings.edition.listed("captured_out_of_total") else []
    total = workings.apply(ROUNDED_TOTAL, gross, taken_off, notes=notes)

    is_same = all(removal.verified for removal in ledger.removals)
    verified = ledger.removed("captured_out_of_total", lambda removal: removal.verified)
    verified_off = taken_off if is_same else _taken_off(workings, verified, TAKEN_OFF_VERIFIED)
    left_out = (entry for entry in ledger.on_line() if not entry.verified and not entry.biomass)
    unverified = Value(ledger.co2e(left_out), "X", NOT_VERIFIED, CO2E)
    return int(total), int(workings.apply(FOR_VERIFICATION, gross, biomass, verified_off, unverified))


def _taken_off(workings: Workings, gases: dict[str, Decimal], label: Text) -> Value:
    if gases.keys() <= {"CO2"}:
        return Value(gases.get("CO2", ZERO), "C", label, "t")
    return workings.apply(ANY_GAS_TAKEN_OFF, i=_weighed(workings.edition, gases), label=label)


def by_gas(ledger: Ledger) -> list[GasLine]:
    edition, taken_off = ledger.edition, ledger.removed("captured_out_of_gases", lambda removal: not removal.biomass)
    gases = add_gases([ledger.gases(), {gas: -tonnes for gas, tonnes in taken_off.items() if tonnes}])
    potentials = {gas: Decimal(warming_potential(edition, gas)) for gas in in_schedule_order(gases)}
    return [GasLine(gas, gas_label(edition, gas), gases[gas], gwp, gases[gas] * gwp) for gas, gwp in potentials.items()]


def subtotals(sources: Sequence[SourceResult], key: Callable[[SourceResult], str]) -> list[Subtotal]:
    groups: dict[str, list[SourceResult]] = {}
    for source in sources:
        groups.setdefault(key(source), []).append(source)
    return [
        Subtotal(
            key=name,
            gases=add_gases(source.gases for source in group),
            biomass_co2=sum((source.biomass_co2 for source in group), ZERO),
            co2e=sum((source.co2e for source in group), ZERO),
        )
        for name, group in groups.items()
    ]


def by_fuel(sources: Sequence[SourceResult]) -> list[FuelUse]:
    """QC.1.2 (1) and (2), across sources."""
    groups: dict[tuple[Text, str], list[FuelUse]] = {}
    for use in (use for source in sources for use in source.fuels):
        groups.setdefault((use.label, use.unit), []).append(use)
    return [
        FuelUse(
            fuel=uses[0].fuel,
            label=label,
            quantity=sum(known, ZERO)
            if (known := [use.quantity for use in uses if use.quantity is not None])
            else None,
            unit=unit,
            gases=add_gases(use.gases for use in uses),
            biomass_co2=sum((use.biomass_co2 for use in uses), ZERO),
        )
        for (label, unit), uses in groups.items()
    ]


def reported_totals(sources: Sequence[SourceResult]) -> list[Item]:
    """The amounts that several sources report under one item, such as two kilns' clinker. Fuels are apart."""
    groups: dict[tuple[str, Text, str], list[Decimal]] = {}
    for source in sources:
        memo = [Item(MEMO_CO2, source.memo_co2, "t", source.protocol)] if source.memo_co2 else []
        for item in [*source.reported, *memo]:
            if (
                isinstance(item.value, Decimal)
                and item.unit in ADDITIVE_UNITS
                and not item.citation.startswith("QC.1.2 (2)")
            ):
                groups.setdefault((item.citation, item.label, item.unit), []).append(item.value)
    return [
        Item(label, sum(amounts, ZERO), unit, citation)
        for (citation, label, unit), amounts in groups.items()
        if len(amounts) > 1
    ]
