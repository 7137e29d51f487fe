"""What both fuel-based methods do with their result."""

from decimal import Decimal

from apps.protocols.coal.methods.fuels import QUANTITY, is_biomass
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import Calculation, Scope, Text, Value
from apps.protocols.engine.results import FuelUse
from apps.protocols.values import bare

FUEL_CO2 = Text("CO₂ from the fuel", "CO₂ du combustible")


def burn(calc: Calculation, scope: Scope, key: str, label: Text, quantity: Value, co2: Decimal) -> None:
    use = FuelUse(fuel=key, label=label, quantity=bare(quantity), unit=quantity.unit)
    calc.result.category, calc.result.fuels = "fuel", [use]
    calc.report(schedule_4("3 (f)"), quantity, QUANTITY)
    if is_biomass(scope):
        calc.emit_biomass_co2(co2, use)
    else:
        calc.emit("CO2", co2, use)
