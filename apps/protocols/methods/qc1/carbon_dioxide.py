"""The CO₂ of a fuel: equations 1-1, 1-2, 1-4, 1-6 and 1-7."""

from collections.abc import Sequence

from apps.common.text import TextError
from apps.protocols.engine import Calculation, Equation, Interpretation, Line, Text, Value
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import COKE_IS_SOLID, NOT_OFFERED
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.periods import Period
from apps.protocols.methods.shared.constants import CO2_PER_CARBON, MOLAR_VOLUME, THOUSANDTH

CO2 = Text("CO₂ emissions", "Émissions de CO₂")
EQ_1_1 = Equation("1-1", "QC.1.3.1", CO2, "CO_2 = Combustible × PCS × FE × 0.001")
EQ_1_2 = Equation("1-2", "QC.1.3.2", CO2, r"CO_2 = \sum_{i=1}^{n} Combustible_i × PCS_i × FE × 0.001")
EQ_1_4 = Equation("1-4", "QC.1.3.3 (1)", CO2, r"CO_2 = \sum_{i=1}^{n} Combustible_i × TC_i × 3.664")
EQ_1_6 = Equation("1-6", "QC.1.3.3 (3)", CO2, r"CO_2 = \sum_{i=1}^{n} Combustible_i × TC_i × 3.664")
EQ_1_7 = Equation(
    "1-7", "QC.1.3.3 (4)", CO2, r"CO_2 = \sum_{i=1}^{n} Combustible_i × TC_i × \frac{MM}{CVM} × 3.664 × 0.001"
)

WET_WOOD = Interpretation(
    "QC.1.7",
    Text(
        "The 52.8 kg/GJ of wood at 50% water rests on 18 GJ/t, the heat value of dry wood. With a measured heat value "
        "it gives about half the CO₂ that the other methods give. It is applied as printed.",
        "Les 52,8 kg/GJ du bois à 50 % d’eau reposent sur 18 GJ/t, le pouvoir calorifique du bois sec. Avec un pouvoir "
        "calorifique mesuré, ils donnent environ la moitié du CO₂ que donnent les autres méthodes. Ils sont appliqués "
        "tels qu’imprimés.",
    ),
    doubtful=True,
)
CVM = Value(
    MOLAR_VOLUME,
    "CVM",
    Text("Molar volume at reference conditions", "Volume molaire aux conditions de référence"),
    "m³/kmol",
)


def required(value: Value | None, fuel: Fuel) -> Value:
    if value is None:
        raise TextError(NOT_OFFERED.format(fuel=fuel.label))
    return value


def co2_by_default_heat_value(
    calc: Calculation, fuel: Fuel, use: str | None, quantity: Value, label: Text = CO2
) -> Value:
    heat_value = required(default_heat_value(calc.edition, fuel), fuel)
    factor = required(co2_factor(calc.edition, fuel, use), fuel)
    return calc.step(EQ_1_1, quantity * heat_value * factor * THOUSANDTH, quantity, heat_value, factor, label=label)


def co2_by_measured_heat_value(
    calc: Calculation, fuel: Fuel, use: str | None, periods: Sequence[Period], label: Text = CO2
) -> Value:
    factor = required(co2_factor(calc.edition, fuel, use), fuel)
    lines = []
    for period in periods:
        heat_value = period.heat_value or period.row.need("heat_value")
        lines.append(Line(period.row, period.quantity * heat_value * factor * THOUSANDTH, period.quantity, heat_value))
    return calc.sum(EQ_1_2, lines, factor, label=label, notes=[WET_WOOD] * (fuel.key == "wood_waste_wet"))


def co2_by_carbon_content(calc: Calculation, fuel: Fuel, periods: Sequence[Period], label: Text = CO2) -> Value:
    lines = []
    for period in periods:
        carbon = period.row.need("carbon_content") if period.carbon_content is None else period.carbon_content
        if fuel.state == "gas":
            weight = period.molecular_weight or period.row.need("molecular_weight")
            co2 = period.quantity * carbon * weight / CVM * CO2_PER_CARBON * THOUSANDTH
            lines.append(Line(period.row, co2, period.quantity, carbon, weight))
        else:
            lines.append(Line(period.row, period.quantity * carbon * CO2_PER_CARBON, period.quantity, carbon))
    if fuel.state == "gas":
        return calc.sum(EQ_1_7, lines, CVM, label=label)
    notes = [COKE_IS_SOLID] if fuel.key.startswith("petroleum_coke") and fuel.state == "solid" else []
    return calc.sum(EQ_1_4 if fuel.state == "solid" else EQ_1_6, lines, label=label, notes=notes)
