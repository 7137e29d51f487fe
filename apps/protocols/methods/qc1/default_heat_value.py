"""QC.1.3.1: the year's consumption, with the default heat value and factors."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Flag, Text
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.biomass import BIOMASS_EQUATIONS, BiomassShare, emit_co2
from apps.protocols.methods.qc1.carbon_dioxide import EQ_1_1, co2_by_default_heat_value, required
from apps.protocols.methods.qc1.consumption import (
    CONSUMPTION_EQUATIONS,
    Amount,
    Metering,
    estimate_field,
    in_fuel_unit,
    net_amounts,
    record_fuel,
)
from apps.protocols.methods.qc1.factors import FACTOR_READINGS, FACTOR_TABLES, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel, fuel_is, has_defaults
from apps.protocols.methods.qc1.limits import (
    BY_CARBON,
    BY_HEAT_VALUE,
    BY_STEAM,
    UNDER_SECTION_6_6,
    limit_default_factor,
)
from apps.protocols.methods.qc1.other_gases import EQ_1_10, EQ_1_11, OTHER_GAS_READINGS, OtherGases, OwnFactors
from apps.protocols.methods.qc1.safeguards import Flowmeter, check_calibration

HEAT_VALUE_KNOWN = Text(
    "An emitter that measures the heat value, or gets it from its supplier as often as QC.1.5.1 requires, must use it.",
    "L’émetteur qui mesure le pouvoir calorifique, ou l’obtient de son fournisseur à la fréquence prévue à QC.1.5.1, "
    "doit l’utiliser.",
)


class Circumstances(Amount):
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


class DefaultHeatValue(NamedFuel, Metering, Circumstances, Flowmeter, BiomassShare, OwnFactors):
    fuel = FuelChoice(has_defaults)


@QC1.method(
    "qc1.default_heat_value",
    DefaultHeatValue,
    title=Text("Fuel burnt, with default factors", "Combustible brûlé, avec les facteurs par défaut"),
    summary=Text(
        "You know the year’s consumption and have no analysis. Always open for natural gas and the fuels of table 1-2; "
        "for most others, only if the declaration need not be verified.",
        "Vous connaissez la consommation annuelle et n’avez pas d’analyse. Toujours permise pour le gaz naturel et les "
        "combustibles du tableau 1-2; pour la plupart des autres, seulement si la déclaration n’a pas à être vérifiée.",
    ),
    citation="QC.1.3.1",
    equations=(EQ_1_1, EQ_1_10, EQ_1_11, *CONSUMPTION_EQUATIONS, *BIOMASS_EQUATIONS),
    tables=(*FACTOR_TABLES, "1-9", "1-10"),
    readings=(UNDER_SECTION_6_6, *FACTOR_READINGS, *OTHER_GAS_READINGS),
)
def by_default_heat_value(calc: Calculation, x: DefaultHeatValue) -> None:
    fuel, use = x.burnt(), x.use_key()
    heat_value = required(default_heat_value(calc.edition, fuel), fuel)
    [quantity] = in_fuel_unit(calc, fuel, [x], net_amounts(calc, [x]), [heat_value])
    account = record_fuel(calc, fuel, quantity)
    calc.report("QC.1.2 (4)", heat_value)
    emit_co2(calc, x, fuel, co2_by_default_heat_value(calc, fuel, use, quantity), account)
    OtherGases(calc, fuel, use, account, x).by_default_heat_value(quantity)
    if not quantity:
        return

    check_calibration(calc, x)
    if x.estimate:
        calc.result.substituted_share = Decimal(1)
    if x.heat_value_measured:
        calc.breach("method_not_allowed", HEAT_VALUE_KNOWN, "QC.1.3.1", x.at("heat_value_measured"))
    elif fuel.key != "municipal_solid_waste":
        limit_default_factor(calc, fuel, heat_value, "QC.1.3.1", BY_HEAT_VALUE if fuel.biomass else BY_CARBON)
    elif x.produces_steam:
        limit_default_factor(calc, fuel, heat_value, "QC.1.3.1", BY_STEAM)
