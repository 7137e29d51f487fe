"""Gases by volume, and the annual consumption of feedstocks in the units that QC.6, QC.9 and QC.12 ask for."""

from decimal import Decimal
from typing import Any

from apps.protocols.engine import Calculation, Choice, Inputs, Number, Scope, Share, Text, Value, Words, between
from apps.protocols.methods.shared.constants import MILLIONTH, REFERENCE_CELSIUS

AT_REFERENCE = Text("At 20 °C and 101.325 kPa.", "À 20 °C et 101,325 kPa.")
STATES = {
    "gas": Text("Gas (m³)", "Gaz (m³)"),
    "liquid": Text("Liquid (kL)", "Liquide (kL)"),
    "solid": Text("Solid other than biomass (t)", "Solide autre que la biomasse (t)"),
    "biomass": Text("Solid biomass (dry t)", "Biomasse solide (t sèches)"),
}
_UNITS = {"gas": "m³", "liquid": "kL", "solid": "t", "biomass": "t"}
_CONSUMPTION = Text("Annual consumption: {name}", "Consommation annuelle : {name}")


def state_field(**options: Any) -> Choice:
    return Choice(Text("State", "État"), STATES, **options)


def unit_of_state(scope: Scope) -> str:
    return _UNITS[scope["state"] or "gas"]


def temperature_of_state(scope: Scope) -> Decimal | None:
    return REFERENCE_CELSIUS if unit_of_state(scope) == "m³" else None


def moisture_of_state(scope: Scope) -> str:
    return "dry" if scope["state"] == "biomass" else ""


def gas_volume_field(label: Text, symbol: str, most: str, **options: Any) -> Number:
    options.setdefault("help", AT_REFERENCE)
    return Number(
        label,
        symbol,
        "m³",
        plausible=between("0", most),
        gas_temperature=REFERENCE_CELSIUS,
        **options,
    )


def carbon_share_field(symbol: str, low: str = "0.05", high: str = "0.9", **options: Any) -> Share:
    return Share(
        Text("Carbon content", "Teneur en carbone"),
        symbol,
        "kg/kg",
        plausible=between(low, high),
        of="C",
        aliases=("carbon", "carbone", "TC", "CC"),
        **options,
    )


def gas_weight_field(symbol: str, **options: Any) -> Number:
    return Number(
        Text("Molecular weight", "Masse moléculaire"),
        symbol,
        "kg/kmol",
        positive=True,
        plausible=between("2", "120"),
        aliases=("MW", "MM", "molar mass", "masse molaire"),
        **options,
    )


class Feedstock(Inputs):
    name = Words(Text("Name", "Nom"))
    state = state_field()
    quantity = Number(
        Text("Consumed in the year", "Consommation annuelle"),
        "Q",
        unit_of_state,
        plausible=lambda row: between("0", "5e9" if unit_of_state(row) == "m³" else "5e7"),
        gas_temperature=temperature_of_state,
        moisture=moisture_of_state,
    )


def report_amount(calc: Calculation, citation: str, label: Text, amount: Decimal, unit: str) -> None:
    """Gases are reported in millions of cubic metres."""
    shown = Value(amount * MILLIONTH, "", label, "10⁶ m³") if unit == "m³" else Value(amount, "", label, unit)
    calc.report(citation, shown)


def report_consumption(calc: Calculation, citation: str, name: Text | str, amount: Decimal, unit: str) -> None:
    report_amount(calc, citation, _CONSUMPTION.format(name=name), amount, unit)
