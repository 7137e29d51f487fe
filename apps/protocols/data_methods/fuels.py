"""An input that names one of the edition's fuels. Only a method that has one loads QC.1's code."""

from copy import copy
from typing import Any

from apps.common.text import Text
from apps.protocols.data_methods.options import is_offered
from apps.protocols.engine import Inputs, Scope
from apps.protocols.engine.fields import Field
from apps.protocols.engine.law import InputSpec
from apps.protocols.engine.results import FuelUse
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value, gas_factor
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel, fuel_in
from apps.protocols.values import Value

FUEL_PARTS = ("heat_value", "co2", "ch4", "n2o", "biomass")
BIOMASS = Text("The fuel is biomass", "Le combustible est de la biomasse")


def fuel_fields(item: InputSpec) -> dict[str, Field[Any]]:
    choice = FuelChoice(lambda _, fuel: is_offered(item, fuel.key))
    choice.label = item.label
    return {"fuel": choice, "fuel_name": copy(NamedFuel.fuel_name), "use": copy(NamedFuel.use)}


def figure_of_fuel(scope: Scope, part: str) -> Value | None:
    """In GJ for each unit of fuel, then in kg/GJ for CO₂ and g/GJ for the other gases, coal's too."""
    fuel, edition = fuel_in(scope), scope.edition
    if fuel is None:
        return None
    if part == "biomass":
        return Value(int(fuel.biomass), "", BIOMASS)
    if part == "co2":
        return co2_factor(edition, fuel, scope["use"])
    heat_value = default_heat_value(edition, fuel)
    if part == "heat_value":
        return heat_value
    factor = gas_factor(edition, fuel, scope["use"], part.upper())
    if factor is None or not fuel.is_coal:
        return factor
    return Value(factor / heat_value, "", factor.label, "g/GJ", factor.origin) if heat_value else None


def open_account(holder: Inputs) -> tuple[FuelUse, bool] | None:
    """The account of the fuel that these inputs name, and whether it is biomass."""
    if holder.scope.values.get("fuel") is None:
        return None
    fuel = NamedFuel(holder.scope, holder.place).burnt()
    return FuelUse(fuel=fuel.key, label=fuel.label, quantity=None, unit=fuel.unit), fuel.biomass
