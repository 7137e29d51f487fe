"""The CO₂ of a fuel: equations 1-1, 1-2, 1-4, 1-6 and 1-7."""

from collections.abc import Sequence

from apps.common.text import TextError
from apps.protocols.engine import Calculation, Equation, Interpretation, RowValues, Text, Value
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import COKE_IS_SOLID, NOT_OFFERED
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.periods import Period
from apps.protocols.methods.shared.constants import MOLAR_VOLUME

CO2 = Text("CO₂ emissions", "Émissions de CO₂")
EQ_1_1 = Equation("1-1", "QC.1.3.1", CO2, "CO_2 = Combustible * PCS * FE * 0.001")
EQ_1_2 = Equation("1-2", "QC.1.3.2", CO2, "CO_2 = sum(i, Combustible_i * PCS_i * FE * 0.001)")
EQ_1_4 = Equation("1-4", "QC.1.3.3 (1)", CO2, "CO_2 = sum(i, Combustible_i * TC_i * 3.664)")
EQ_1_6 = Equation("1-6", "QC.1.3.3 (3)", CO2, "CO_2 = sum(i, Combustible_i * TC_i * 3.664)")
EQ_1_7 = Equation("1-7", "QC.1.3.3 (4)", CO2, "CO_2 = sum(i, Combustible_i * TC_i * MM / CVM * 3.664 * 0.001)")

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
    return calc.apply(EQ_1_1, Combustible=quantity, PCS=heat_value, FE=factor, label=label)


def co2_by_measured_heat_value(
    calc: Calculation, fuel: Fuel, use: str | None, periods: Sequence[Period], label: Text = CO2
) -> Value:
    factor = required(co2_factor(calc.edition, fuel, use), fuel)
    rows = [RowValues(p.row, Combustible_i=p.quantity, PCS_i=p.heat_value or p.row.need("heat_value")) for p in periods]
    return calc.apply(EQ_1_2, FE=factor, i=rows, label=label, notes=[WET_WOOD] * (fuel.key == "wood_waste_wet"))


def co2_by_carbon_content(calc: Calculation, fuel: Fuel, periods: Sequence[Period], label: Text = CO2) -> Value:
    rows = []
    for period in periods:
        carbon = period.row.need("carbon_content") if period.carbon_content is None else period.carbon_content
        weight = {"MM": period.molecular_weight or period.row.need("molecular_weight")} if fuel.state == "gas" else {}
        rows.append(RowValues(period.row, Combustible_i=period.quantity, TC_i=carbon, **weight))
    if fuel.state == "gas":
        return calc.apply(EQ_1_7, CVM, i=rows, label=label)
    notes = [COKE_IS_SOLID] if fuel.key.startswith("petroleum_coke") and fuel.state == "solid" else []
    return calc.apply(EQ_1_4 if fuel.state == "solid" else EQ_1_6, i=rows, label=label, notes=notes)
