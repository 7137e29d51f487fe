"""QC.1.3.1: the year's consumption, with the default heat value and factors."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Flag, Inputs, Text, Value
from apps.protocols.engine.results import FuelUse, Proposal
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.bill_inputs import AboutTheRows, bills_table, meter_field
from apps.protocols.methods.qc1.biomass import BIOMASS_EQUATIONS, BiomassShare, emit_co2
from apps.protocols.methods.qc1.carbon_dioxide import EQ_1_1, co2_by_default_heat_value, required
from apps.protocols.methods.qc1.consumption import (
    CONSUMPTION_EQUATIONS,
    Amount,
    Metering,
    estimate_field,
    in_fuel_unit,
    is_measured,
    net_amounts,
    quantity_field,
    record_fuel,
)
from apps.protocols.methods.qc1.emergency import OUTSIDE_QC1, Emergency, is_for_emergencies, note_emergency_use
from apps.protocols.methods.qc1.factors import FACTOR_INTERPRETATIONS, FACTOR_TABLES, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel, fuel_is, has_defaults
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.gas_volumes import volumes_at_20
from apps.protocols.methods.qc1.limits import UNDER_SECTION_6_6, note_circumstances
from apps.protocols.methods.qc1.other_gases import EQ_1_10, EQ_1_11, OTHER_GAS_INTERPRETATIONS, OtherGases, OwnFactors
from apps.protocols.methods.qc1.period_inputs import HOW_BILLS_COUNT, Billed
from apps.protocols.methods.qc1.periods import BILL_EQUATIONS, read_quantities, record_periods, total_quantity
from apps.protocols.methods.qc1.safeguards import Flowmeter, check_calibration

BOTH_GIVEN = Text(
    "Give the year’s quantity or its bills, but not both.",
    "Donnez la quantité de l’année ou ses factures, mais pas les deux.",
)
USE_BILLS = Text(
    "Use the bills, and clear the year’s quantity", "Utiliser les factures et effacer la quantité annuelle"
)


class DefaultBill(Billed):
    estimate = estimate_field().optional()
    meter = meter_field().optional()


class YearOrBills(Amount):
    quantity = quantity_field(when=is_measured, needed=True).optional(  # type: ignore[assignment]
        unless=lambda scope: not scope["periods"]
    )
    periods = bills_table(
        Text("Bills or deliveries", "Factures ou livraisons"),
        DefaultBill,
        required=False,
        needed=True,
        when=is_measured,
        section=Text(
            "Or list the bills, in place of the year’s quantity",
            "Ou saisir les factures, au lieu de la quantité annuelle",
        ),
        help=HOW_BILLS_COUNT,
    )


class Circumstances(Inputs):
    heat_value_measured = Flag(
        Text(
            "The heat value is measured, or regularly given by the supplier",
            "Le pouvoir calorifique est mesuré ou régulièrement indiqué par le fournisseur",
        )
    )
    produces_steam = Flag(
        Text("Burning it produces steam", "Sa combustion produit de la vapeur"),
        when=fuel_is(lambda fuel: fuel.key == "municipal_solid_waste"),
    )
    estimate = estimate_field(section=Text("Missing data", "Données manquantes")).optional()


class DefaultHeatValue(
    NamedFuel, Metering, YearOrBills, Circumstances, Flowmeter, AboutTheRows, Emergency, BiomassShare, OwnFactors
):
    fuel = FuelChoice(has_defaults)


@QC1.method(
    "qc1.default_heat_value",
    DefaultHeatValue,
    title=Text("Fuel burnt, with default factors", "Combustible brûlé, avec les facteurs par défaut"),
    summary=Text(
        "You have the year’s consumption or its bills, and no analysis. "
        "Always open for natural gas and the fuels of table 1-2; "
        "for most others, only if the declaration need not be verified.",
        "Vous avez la consommation annuelle ou ses factures, mais pas d’analyse. "
        "Toujours permise pour le gaz naturel et les "
        "combustibles du tableau 1-2; pour la plupart des autres, seulement si la déclaration n’a pas à être vérifiée.",
    ),
    citation="QC.1.3.1",
    equations=(EQ_1_1, EQ_1_10, EQ_1_11, *BILL_EQUATIONS, *CONSUMPTION_EQUATIONS, *BIOMASS_EQUATIONS),
    tables=(*FACTOR_TABLES, "1-9", "1-10"),
    interpretations=(UNDER_SECTION_6_6, OUTSIDE_QC1, *FACTOR_INTERPRETATIONS, *OTHER_GAS_INTERPRETATIONS),
)
def by_default_heat_value(calc: Calculation, x: DefaultHeatValue) -> None:
    fuel, use = x.burnt(), x.use_key()
    heat_value = required(default_heat_value(calc.edition, fuel), fuel)
    quantity, account = _from_bills(calc, x, fuel) if x.periods else _of_the_year(calc, x, fuel, heat_value)
    calc.report("QC.1.2 (4)", heat_value)
    emit_co2(calc, x, fuel, co2_by_default_heat_value(calc, fuel, use, quantity), account)
    OtherGases(calc, fuel, use, account, x).by_default_heat_value(quantity)
    if not quantity:
        return

    if x.estimate:
        calc.result.substituted_share = Decimal(1)
    if is_for_emergencies(x.scope):
        note_emergency_use(calc, x)
        return
    check_calibration(calc, x)
    note_circumstances(calc, x, heat_value)


def _of_the_year(calc: Calculation, x: DefaultHeatValue, fuel: Fuel, heat_value: Value) -> tuple[Value, FuelUse]:
    [quantity] = in_fuel_unit(calc, fuel, [x], volumes_at_20(calc, [x], net_amounts(calc, [x])), [heat_value])
    return quantity, record_fuel(calc, fuel, quantity)


def _from_bills(calc: Calculation, x: DefaultHeatValue, fuel: Fuel) -> tuple[Value, FuelUse]:
    if x.quantity:
        calc.error("quantity_given_twice", BOTH_GIVEN, place=x.at("quantity"))
        calc.result.proposals.append(Proposal(code="quantity_given_twice", label=USE_BILLS, inputs={"quantity": ""}))
    periods, has_heat_values = read_quantities(calc, fuel, x.periods)
    if has_heat_values:
        calc.circumstances.add("heat_value_on_bills")
    return total_quantity(fuel, periods), record_periods(calc, fuel, periods)
