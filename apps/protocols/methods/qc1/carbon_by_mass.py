"""QC.1.2 (3): a liquid's mean carbon content is reported by mass, though its equation takes it by volume."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Equation, Inputs, Number, Text, Value, between
from apps.protocols.methods.qc1.fuel_inputs import fuel_is

ITEM = "QC.1.2 (3)"
BY_MASS = Equation(
    "",
    ITEM,
    Text("Mean carbon content, by mass", "Teneur en carbone moyenne, en masse"),
    "TC_m = (TC * 1000) / ρ",
    "kg/kg",
)
OVER_THE_WHOLE = Text(
    "At this density, the carbon would weigh more than the fuel. Check both values.",
    "À cette masse volumique, le carbone pèserait plus que le combustible. Vérifiez les deux valeurs.",
)


class Density(Inputs):
    mean_density = Number(
        Text("Mean density of the fuel", "Masse volumique moyenne du combustible"),
        "ρ",
        "kg/m³",
        positive=True,
        plausible=between("350", "1200"),
        when=fuel_is(lambda fuel: fuel.state == "liquid"),
        expected=ITEM,
        help=Text(
            "It gives the carbon content to report, in kg/kg. It also serves a row that has a share of carbon and no "
            "density of its own.",
            "Elle donne la teneur en carbone à déclarer, en kg/kg. Elle sert aussi à une ligne qui a une part de "
            "carbone sans masse volumique.",
        ),
    ).optional()


def report_carbon_by_mass(calc: Calculation, x: Density) -> None:
    for item in calc.result.reported:
        if x.mean_density and item.citation == ITEM and isinstance(item.value, Decimal):
            by_volume = Value(item.value, "TC", item.label, item.unit)
            by_mass = calc.apply(BY_MASS, by_volume, x.mean_density)
            item.value, item.unit = Decimal(by_mass), by_mass.unit
            if by_mass > 1:
                calc.warning("implausible_value", OVER_THE_WHOLE, ITEM, x.at("mean_density"))
