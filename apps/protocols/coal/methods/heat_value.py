"""Section 24: CO₂ from the higher heating value. The totals check that the fuel is eligible."""

from apps.protocols.coal import interpretations
from apps.protocols.coal.methods import COAL_UNITS, fuels
from apps.protocols.coal.methods.burning import FUEL_CO2, burn
from apps.protocols.coal.methods.samples import Samples, SamplingPeriod, periods_field
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Number,
    Text,
    Words,
    between,
    is_one_of,
)

BY_HEAT = Equation("", "24 (4)", FUEL_CO2, "E_i = Q * HHV * FE * 0.001")
WEIGHTED = Equation(
    "",
    "24 (5)",
    Text("Weighted average higher heating value", "Moyenne pondérée du pouvoir calorifique supérieur"),
    "HHV = sum(i, Q_i * HHV_i) / Q",
)
ITEM = schedule_4("3 (c) (ii) (F)")

_measured, _by_default = is_one_of("basis", "measured"), is_one_of("basis", "default")


class HeatPeriod(SamplingPeriod):
    heat_value = Number(
        fuels.HEAT_VALUE, "HHV_i", fuels.heat_unit, positive=True, plausible=fuels.plausible_heat
    ).optional()


class HeatValue(fuels.ListedFuel):
    basis = Choice(
        Text("Higher heating value", "Pouvoir calorifique supérieur"),
        {
            "measured": Text("Measured, by the supplier or by you", "Mesuré, par le fournisseur ou par vous"),
            "default": Text("The default, since none was measured", "Par défaut, faute de mesure"),
        },
    )
    standard = Words(
        Text("Standard, method or device that measured it", "Norme, méthode ou instrument qui l’a mesuré"),
        when=_measured,
        expected=ITEM,
    ).optional()
    why_default = Words(
        Text("Why there is no measured value", "Pourquoi il n’y a pas de valeur mesurée"),
        when=_by_default,
        expected=ITEM,
    ).optional()
    default_heat_value = fuels.default_heat_field(lambda scope: fuels.is_other(scope) and _by_default(scope))
    default_co2 = Number(
        Text("Default CO₂ emission factor", "Facteur d’émissions de CO₂ par défaut"),
        "FE",
        "kg/GJ",
        of="CO2",
        when=fuels.is_other,
        positive=True,
        plausible=between("35", "280"),
    )
    body = fuels.body_field(fuels.is_other)
    temperature = fuels.temperature_field(lambda scope: fuels.is_gas(scope) and _by_default(scope))
    quantity = Number(fuels.QUANTITY, "Q", fuels.unit_of, when=_by_default, gas_temperature=fuels.temperature_of)
    periods = periods_field(HeatPeriod, when=_measured)


@COAL_UNITS.method(
    "coal.heat_value",
    HeatValue,
    title=Text("Fuel burnt, by heating value", "Combustible brûlé, selon le pouvoir calorifique"),
    summary=Text(
        "Only for a fuel burnt in small amounts, one of Table 4 of Schedule 5, a standby unit or an emergency "
        "exemption. Gas with a measured value is in m³ at 15 °C.",
        "Seulement pour un combustible brûlé en petite quantité, un combustible du tableau 4 de l’annexe 5, un "
        "groupe de réserve ou une exemption d’urgence. Un gaz dont la valeur est mesurée est en m³ à 15 °C.",
    ),
    citation="24",
    equations=(BY_HEAT, WEIGHTED, fuels.AT_STANDARD),
    tables=tuple(fuels.TABLES),
    interpretations=(interpretations.BIOMASS, interpretations.DAILY_RATE),
)
def heat_value(calc: Calculation, x: HeatValue) -> None:
    if x.basis == "measured":
        samples, quantity = Samples(calc, x.periods, "heat_value"), x.periods.total("quantity").called("Q")
        heat = samples.weighted(WEIGHTED, "heat_value") if quantity else None
    else:
        quantity = fuels.at_standard(calc, x.quantity, x.temperature) if fuels.is_gas(x.scope) else x.quantity
        heat = x.default("heat_value", "HHV")
    co2 = ZERO
    if heat is not None:
        factor = x.default("co2", "FE")
        notes = [interpretations.BIOMASS] if x.fuel in ("peat", "tires", "municipal_waste") else []
        co2 = calc.apply(BY_HEAT, quantity, heat, factor, notes=notes)
        calc.report(ITEM, heat)
        calc.report(ITEM, factor)
    burn(calc, x.scope, x.key(), x.label(), quantity, co2)
