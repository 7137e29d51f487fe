"""The fuels listed at a monitored stack: their CH₄ and N₂O, and the CO₂ that they should give there."""

from decimal import Decimal
from typing import cast

from apps.protocols.engine import ZERO, Calculation, Inputs, Number, Table, Text, Value, between
from apps.protocols.engine.results import ListedFuel, SourceResult
from apps.protocols.engine.sources import guarded
from apps.protocols.methods.qc1.biomass import may_hold_biomass
from apps.protocols.methods.qc1.carbon_dioxide import (
    co2_by_carbon_content,
    co2_by_default_heat_value,
    co2_by_measured_heat_value,
)
from apps.protocols.methods.qc1.consumption import CONSUMED, density_field, in_fuel_unit, quantity_field, record_fuel
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import (
    FuelChoice,
    NamedFuel,
    carbon_content_field,
    fuel_is,
    has_co2_factor,
    has_defaults,
    heat_value_field,
    molecular_weight_field,
    with_values,
)
from apps.protocols.methods.qc1.fuels import named_fuel
from apps.protocols.methods.qc1.gas_volumes import GasConditions, heat_values_at_20, volumes_at_20
from apps.protocols.methods.qc1.limits import limit_listed_fuel
from apps.protocols.methods.qc1.liquid_carbon import carbon_by_volume
from apps.protocols.methods.qc1.other_gases import OtherGases
from apps.protocols.methods.qc1.periods import Period, sampling_rule
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.sampling import FREQUENCIES

# For biomass with no factor of its own, a fuel of the tables that is as rich in carbon.
_RICH_FUELS = {"solid": "wood_waste_dry", "liquid": "diesel", "gas": "landfill_gas"}

FOSSIL_CO2_OF = Text("Fossil CO₂: {fuel}", "CO₂ fossile : {fuel}")
AT_EACH_DELIVERY = Text("at each delivery", "à chaque livraison")
FRACTION_REQUIRED = Text(
    "With municipal waste in the mix, the biomass fraction must be measured. Without it, the waste counts as fossil.",
    "Lorsque le mélange contient des matières résiduelles municipales, la fraction de biomasse doit être mesurée. "
    "Sans elle, ces matières comptent comme fossiles.",
)
ONE_FIGURE = Text(
    "The CO₂ of {fuel} is subtracted from the readings, so it needs an analysis {frequency}, which one figure for "
    "the year does not show. Enter it as a source of its own, with its analyses, and say that this stack measures it.",
    "Le CO₂ de « {fuel} » est soustrait des mesures : il exige donc une analyse {frequency}, ce qu’une seule valeur "
    "annuelle ne montre pas. Saisissez-le comme source distincte, avec ses analyses, et indiquez que cette cheminée "
    "le mesure.",
)


class StackFuel(NamedFuel, GasConditions):
    fuel = FuelChoice(coke_by_mass=True)
    quantity = quantity_field(expected="QC.1.2 (2)").optional(unless=fuel_is(lambda fuel: fuel.is_coal))
    heat_input = Number(
        Text("Heat input, from the system", "Apport énergétique, selon le système"),
        "E",
        "GJ",
        plausible=between("0", "2e8"),
    ).optional(unless=lambda row: row["quantity"] is None and not fuel_is(lambda fuel: fuel.is_coal)(row))
    heat_value = heat_value_field().optional()
    carbon_content = carbon_content_field(liquid_as_share=True).optional()
    density = density_field(when=fuel_is(lambda fuel: fuel.state == "liquid")).optional(
        unless=lambda row: getattr(row["carbon_content"], "unit", "") == "kg/kg"
    )
    molecular_weight = molecular_weight_field().optional()


class StackFuels(Inputs):
    fuels = Table(
        Text("Fuels burnt", "Combustibles brûlés"),
        StackFuel,
        required=False,
        needed=True,
        help=Text(
            "They give the CH₄ and N₂O; their CO₂ is in the readings, and is compared with them. Analyses serve only "
            "to tell fossil CO₂ from that of biomass, when no fraction is measured.",
            "Ils donnent le CH₄ et le N₂O; leur CO₂ est compris dans les mesures, et leur est comparé. Les analyses "
            "servent seulement à distinguer le CO₂ fossile de celui de la biomasse, faute de fraction mesurée.",
        ),
    )


def burn_at_stack(calc: Calculation, row: StackFuel) -> ListedFuel:
    row = cast(StackFuel, carbon_by_volume(calc, row.burnt(), [_at_20(calc, row)], 1)[0])
    fuel, quantity = row.burnt(), row.quantity
    heat_value = row.heat_value or default_heat_value(calc.edition, fuel)
    if quantity is not None:
        [quantity] = in_fuel_unit(calc, fuel, [row], [quantity], [heat_value])
    account = record_fuel(calc, fuel, quantity)
    account.may_hold_biomass = may_hold_biomass(fuel)
    gases = OtherGases(calc, fuel, row.use_key(), account)
    if quantity is not None and fuel.is_coal:
        gases.by_heat_input(quantity)
    elif quantity is not None and row.heat_input is None:
        gases.by_period([Period(row, quantity, row.heat_value)])
    else:
        gases.by_heat_input(row.need("heat_input"))

    working = Calculation(calc.edition, calc.year, SourceResult(method=calc.result.method, title=fuel.label))
    with guarded(working):
        if fuel.biomass:
            working.emit_biomass_co2(_biomass_co2(working, row, quantity))
        elif quantity or (quantity is None and row.heat_input):
            working.emit("CO2", _fossil_co2(working, row, quantity or _from_heat_input(row, heat_value)))
        working.result.calculated = True
    working.add_to(working.result)
    working.result.factors = list(working.factors)
    return ListedFuel(working=working.result, ceiling=fuel.biomass and fuel.co2 is None and not row.carbon_content)


def _at_20(calc: Calculation, row: StackFuel) -> StackFuel:
    if row.quantity:
        row = with_values(row, quantity=volumes_at_20(calc, [row], [row.quantity])[0])
    if row.heat_value:
        row = with_values(row, heat_value=heat_values_at_20(calc, [row], [row.heat_value])[0])
    return row


def _from_heat_input(row: StackFuel, heat_value: Value | None) -> Value:
    if heat_value is None:
        return row.need("quantity")
    return Value(row.need("heat_input") / heat_value, "Combustible", CONSUMED, row.burnt().unit)


def _fossil_co2(calc: Calculation, row: StackFuel, quantity: Value) -> Value:
    fuel, use = row.burnt(), row.use_key()
    label = FOSSIL_CO2_OF.format(fuel=fuel.label)
    if fuel.key == "municipal_solid_waste":
        calc.breach("biomass_share_unknown", FRACTION_REQUIRED, "QC.1.3.5 (2)")
    if row.carbon_content is not None or not has_co2_factor(calc.edition, fuel):
        _check_sampling(calc, row, "carbon_content")
        return co2_by_carbon_content(calc, fuel, [Period(row, quantity)], label)
    if row.heat_value is not None or not has_defaults(calc.edition, fuel):
        _check_sampling(calc, row, "heat_value")
        limit_listed_fuel(calc, row, "qc1.measured_heat_value", row.need("heat_value"))
        return co2_by_measured_heat_value(calc, fuel, use, [Period(row, quantity)], label)
    limit_listed_fuel(calc, row, "qc1.default_heat_value", default_heat_value(calc.edition, fuel))
    return co2_by_default_heat_value(calc, fuel, use, quantity.called("Combustible"), label)


def _check_sampling(calc: Calculation, row: StackFuel, analysis: str) -> None:
    frequency, citation = sampling_rule(row.burnt(), analysis == "carbon_content", False)
    if frequency != "annual" and row.scope[analysis] is not None:
        often = FREQUENCIES[frequency].label if frequency in FREQUENCIES else AT_EACH_DELIVERY
        message = ONE_FIGURE.format(fuel=row.burnt().label, frequency=often)
        calc.breach("source_unverifiable", message, f"{citation}, QC.1.5.6", row.at(analysis))


def _biomass_co2(calc: Calculation, row: StackFuel, quantity: Value | None) -> Decimal:
    """An estimate, only for comparison with the readings."""
    fuel = row.burnt()
    if quantity and row.carbon_content and (fuel.state != "gas" or row.molecular_weight):
        return co2_by_carbon_content(calc, fuel, [Period(row, quantity)])
    like = fuel if has_defaults(calc.edition, fuel) else named_fuel(calc.edition, _RICH_FUELS[fuel.state])
    energy = row.heat_input if quantity is None else None
    if row.quantity is not None and row.quantity.unit == "GJ":
        energy = row.quantity
    if energy is None:
        return co2_by_default_heat_value(calc, like, None, quantity or Value(0, "Combustible", CONSUMED, like.unit))
    # The wet row's factor holds only with the table's heat value, which is that of dry wood.
    by_energy = named_fuel(calc.edition, "wood_waste_dry") if fuel.key.startswith("wood_waste") else like
    return energy * (co2_factor(calc.edition, by_energy, None) or ZERO) * THOUSANDTH
