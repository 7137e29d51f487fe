"""From natural gas that escapes to its CH₄ and CO₂."""

from calendar import isleap
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    Calculation,
    Equation,
    Interpretation,
    Number,
    Share,
    Text,
    Value,
    between,
)
from apps.protocols.engine.row_values import TableRows
from apps.protocols.greenhouse.gases import gas_name, gas_symbol

ORDER_OF_2015 = "order_of_2015"
_DENSITY = Text("Density of the gas at reference conditions", "Densité du gaz aux conditions de référence")
DENSITIES = {
    "CH4": Value(Decimal("0.690"), "ρ_i", _DENSITY, "kg/m³"),
    "CO2": Value(Decimal("1.893"), "ρ_i", _DENSITY, "kg/m³"),
}
EITHER_GAS = Text("CH₄ or CO₂ emissions", "Émissions de CH₄ ou de CO₂")
OF_GAS = Text("{gas} emissions", "Émissions de {gas}")

BY_SECTION_6 = Interpretation(
    "QC.29.3",
    Text(
        "The 2015 order gives the factors, but not the equation that they enter. This is a section 6 calculation "
        "with a published factor: count times factor times time.",
        "L’arrêté de 2015 donne les facteurs, mais non l’équation où ils entrent. Il s’agit d’un calcul selon "
        "l’article 6, avec un facteur publié : le nombre, multiplié par le facteur et par le temps.",
    ),
)
SECTION_6 = "6, QC.29.3"
BY_PUBLISHED_FACTOR = Text(
    "Natural gas emitted, by a section 6 calculation with a published factor",
    "Gaz naturel émis, selon un calcul de l’article 6 avec un facteur publié",
)
VOLUME_EMITTED = Equation("", SECTION_6, BY_PUBLISHED_FACTOR, "V = sum(j, N_j * FE_j * t_j)", "m³", (BY_SECTION_6,))
FROM_VOLUME = Equation("", SECTION_6, EITHER_GAS, "GES_i = V * C_i * ρ_i * 0.001")


def ch4_field(symbol: str, **options: Any) -> Share:
    label = Text("Molar fraction of CH₄ in the gas", "Fraction molaire du CH₄ dans le gaz")
    return Share(label, symbol, plausible=between("0.7", "1"), of="CH4", by="volume", **options)


def co2_field(symbol: str, **options: Any) -> Share:
    label = Text("Molar fraction of CO₂ in the gas", "Fraction molaire du CO₂ dans le gaz")
    return Share(label, symbol, plausible=between("0", "0.06"), of="CO2", by="volume", **options)


def count_field(**options: Any) -> Number:
    return Number(Text("Number", "Nombre"), "N_j", **options)


def hours_field(symbol: str, **options: Any) -> Number:
    label = Text("Hours in the year, for each one", "Heures dans l’année, par unité")
    return Number(label, symbol, "h", maximum=lambda scope: Decimal(24 * (365 + isleap(scope.year))), **options)


def pressure_field(label: Text, symbol: str, most: str, **options: Any) -> Number:
    return Number(label, symbol, "kPa", plausible=between("0", most), **options)


def emit_volume(calc: Calculation, volume: Value, ch4: Value, co2: Value) -> None:
    for gas, fraction in (("CH4", ch4), ("CO2", co2)):
        emit_gas(calc, FROM_VOLUME, gas, volume, fraction, DENSITIES[gas])


def emit_gas(calc: Calculation, equation: Equation, gas: str, *terms: Value, **tables: TableRows) -> None:
    label = OF_GAS.format(gas=gas_name(gas))
    calc.emit(gas, calc.apply(equation, *terms, tables=tables, label=label, symbol=gas_symbol(gas)))
