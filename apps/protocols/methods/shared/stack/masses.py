"""Each reading's tonnes of CO₂, from a mass, a rate, or a concentration and a flow."""

from datetime import date
from decimal import Decimal
from typing import Any

from apps.protocols.engine import ZERO, Calculation, ColumnValues, Equation, Interpretation, Rows, Text, Value
from apps.protocols.methods.shared.constants import MOLAR_VOLUME
from apps.protocols.methods.shared.stack.conditions import check_conditions
from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.rates import operating_hours, tonnes_of
from apps.protocols.methods.shared.stack.readings import Readings, pick

CO2_MOLAR_MASS = Value(44, "MM_{CO_2}", Text("Molecular weight of CO₂", "Masse moléculaire du CO₂"), "kg/kmol")
CVM = Value(MOLAR_VOLUME, "CVM", Text("Molar volume", "Volume molaire"), "m³/kmol")
_OXYGEN_BEFORE = date(2012, 1, 1)
_OXYGEN_FUELS = (
    "petroleum_coke",
    "light_fuel_oil",
    "heavy_fuel_oil",
    "propane",
    "pure_propane",
    "butane",
    "wood_waste",
)

DENSITY = Equation(
    "",
    "QC.1.3.4",
    Text(
        "Mass of a cubic metre of CO₂, as the flow is measured", "Masse d’un mètre cube de CO₂, aux conditions du débit"
    ),
    "ρ = MM_{CO_2} / CVM * 293.15 / (273.15 + T) * P / 101.325 * 0.001",
    "t/m³",
    (
        Interpretation(
            "QC.1.3.4",
            Text(
                "The regulation gives no equation from concentration and flow to mass. Its molecular weight and molar "
                "volume are those of equation 9-9, and the ideal gas law brings the flow to its reference conditions.",
                "Le règlement ne donne pas d’équation pour passer de la concentration et du débit à la masse. La masse "
                "moléculaire et le volume molaire sont ceux de l’équation 9-9, et la loi des gaz parfaits ramène le "
                "débit aux conditions de référence.",
            ),
        ),
    ),
)
_OF_A_READING = Text("CO₂ of each reading", "CO₂ de chaque mesure")
_ONE_BASIS = Interpretation(
    "QC.1.3.4",
    Text(
        "Concentration and flow are put on one basis: a dry concentration is the wet one divided by (1 − H₂O), and a "
        "dry flow is the wet one multiplied by it.",
        "La concentration et le débit sont ramenés à une même base : une concentration sèche est la concentration "
        "humide divisée par (1 − H₂O), et un débit sec est le débit humide multiplié par ce terme.",
    ),
)


def _of_a_reading(*, by_oxygen: bool, wet_gas: bool = False, wet_flow: bool = False) -> Equation:
    gas = ("O_{2,i}" if by_oxygen else "C_i") + (" / (1 - H_2O)" if wet_gas else "")
    if by_oxygen:
        gas = f"C_{{max}} * max(1 - {gas} / O_{{2,air}}, 0)"
    flow = "Q_i * (1 - H_2O)" if wet_flow else "Q_i"
    formula = f"CO_{{2,i}} = {gas} * {flow} * T_i * ρ"
    return Equation("", "QC.1.3.4", _OF_A_READING, formula, interpretations=(_ONE_BASIS,))


READING_EQUATIONS = (_of_a_reading(by_oxygen=False), _of_a_reading(by_oxygen=True), DENSITY)

NOT_HOURLY = Text(
    "Emissions must be determined hour by hour. A day’s mean concentration times its mean flow is not their sum.",
    "Les émissions doivent être déterminées heure par heure. Le produit de la concentration et du débit moyens d’une "
    "journée n’en est pas la somme.",
)
ABOVE_AIR = Text(
    "Readings with more oxygen than air has, counted as no CO₂: {count}.",
    "Mesures où l’oxygène dépasse celui de l’air, comptées sans CO₂ : {count}.",
)
INSTALLED_LATE = Text(
    "Oxygen may stand for CO₂ only with a system installed before 1 January 2012.",
    "L’oxygène ne peut remplacer le CO₂ qu’avec un système installé avant le 1er janvier 2012.",
)
NOT_ONLY_COMBUSTION = Text(
    "Oxygen may stand for CO₂ only if the flue gas holds nothing but products of combustion.",
    "L’oxygène ne peut remplacer le CO₂ que si l’effluent gazeux ne contient que des produits de combustion.",
)
OTHER_FUELS = Text(
    "Oxygen may stand for CO₂ only if no other fuel than these is burnt.",
    "L’oxygène ne peut remplacer le CO₂ que si aucun autre combustible que ceux-ci n’est brûlé.",
)
MIXED_FUELS = Text(
    "Where fossil and biomass fuels are both burnt, the CO₂ concentration itself must be measured.",
    "Lorsque des combustibles fossiles et des biocombustibles sont brûlés ensemble, la concentration de CO₂ doit être "
    "mesurée.",
)
ACCURACY_NOT_SHOWN = Text(
    "With biomass fuel, the CO₂ calculated from oxygen must be shown to agree with the CO₂ measured.",
    "Avec des biocombustibles, il faut démontrer que le CO₂ calculé selon l’oxygène correspond au CO₂ mesuré.",
)


def masses_of(calc: Calculation, x: Stack, readings: Readings) -> list[Any]:
    """None where a value is lacking."""
    if x.measured_as == "mass":
        return tonnes_of(calc, x, readings, "co2")
    if not readings.times.clock.per_hour:
        calc.breach("readings_not_hourly", NOT_HOURLY, "QC.1.3.4", x.at("readings"))
    check_conditions(calc, x, readings)
    by_oxygen, wet_gas, wet_flow = x.measured_as == "oxygen", x.concentration_basis == "wet", x.flow_basis == "wet"
    if wet_gas and wet_flow and not by_oxygen:
        # The water cancels out.
        wet_gas = wet_flow = False
    names = ["oxygen" if by_oxygen else "concentration", "flow", *(["moisture"] if wet_gas or wet_flow else [])]
    columns = {name: readings.values[name] for name in names} | {"operating_time": operating_hours(calc, readings)}
    lacking = {at for name in names for at, number in enumerate(columns[name]) if number is None}
    whole = [at for at in range(len(readings.rows)) if at not in lacking]
    columns = {name: pick(numbers, whole) for name, numbers in columns.items()}

    terms = [calc.apply(DENSITY, CO2_MOLAR_MASS, CVM, x.flow_temperature, x.flow_pressure)]
    if by_oxygen:
        terms += [x.co2_without_excess_air, x.oxygen_in_air]
        _check_above_air(calc, x, columns["oxygen"], columns["moisture"] if wet_gas else [ZERO] * len(whole))
        _check_oxygen_allowed(calc, x)
    fields, scope = readings.rows.table.row.fields(), readings.rows.scope
    described = [(fields[name].present(ZERO, scope), numbers) for name, numbers in columns.items()]
    equation = _of_a_reading(by_oxygen=by_oxygen, wet_gas=wet_gas, wet_flow=wet_flow)
    masses: list[Any] = [ZERO if flow == 0 else None for flow in readings.values["flow"]]
    found = calc.apply_to_columns(equation, ColumnValues(pick(readings.times.starts, whole), *described), *terms)
    for at, mass in zip(whole, found, strict=True):
        masses[at] = mass
    return masses


def _check_above_air(calc: Calculation, x: Stack, shares: list[Decimal], waters: list[Decimal]) -> None:
    air = x.oxygen_in_air
    if count := sum(share > air * (1 - water) for share, water in zip(shares, waters, strict=True)):
        calc.warning("implausible_value", ABOVE_AIR.format(count=Decimal(count)), place=x.at("readings"))


def _check_oxygen_allowed(calc: Calculation, x: Stack) -> None:
    listed = x.scope["fuels"]
    fuels = (
        [chosen.fuel for chosen in listed.column("fuel") if hasattr(chosen, "fuel")] if isinstance(listed, Rows) else []
    )
    allowed = all(fuel.is_coal or fuel.key == "natural_gas" or fuel.key.startswith(_OXYGEN_FUELS) for fuel in fuels)
    biomass = [fuel.biomass for fuel in fuels]
    conditions = [
        (x.system_installed_on < _OXYGEN_BEFORE, INSTALLED_LATE, "system_installed_on"),
        (x.only_combustion_products, NOT_ONLY_COMBUSTION, "only_combustion_products"),
        (x.only_listed_fuels and allowed, OTHER_FUELS, "only_listed_fuels"),
        (all(biomass) or not any(biomass), MIXED_FUELS, "measured_as"),
        (x.relative_accuracy_shown or not any(biomass), ACCURACY_NOT_SHOWN, "relative_accuracy_shown"),
    ]
    for met, message, name in conditions:
        if not met:
            calc.breach("oxygen_not_allowed", message, "QC.1.3.4", x.at(name))
