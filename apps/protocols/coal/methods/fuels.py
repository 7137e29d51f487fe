"""The fuels of Schedule 5, others that the filer describes, and the standard cubic metre."""

from decimal import Decimal

from apps.common.folding import fold
from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Number,
    Scope,
    Text,
    Value,
    Words,
    between,
    is_one_of,
)
from apps.protocols.engine.fields import Condition

TABLES = {"5-1": "solid", "5-2": "liquid", "5-3": "gas", "5-4": "liquid"}
UNITS = {"solid": "t", "liquid": "kL", "gas": "m³"}
STATE_OF_UNIT = {unit: state for state, unit in UNITS.items()}
STATE = Text("State of the fuel", "État du combustible")
STATES = {"solid": Text("Solid", "Solide"), "liquid": Text("Liquid", "Liquide"), "gas": Text("Gaseous", "Gazeux")}
KIND = Text("Kind of fuel", "Nature du combustible")
KINDS = {
    "coal": Text("Coal or petroleum coke", "Charbon ou coke de pétrole"),
    "natural_gas": Text("Natural gas", "Gaz naturel"),
    "biomass": Text("Biomass", "Biomasse"),
    "other": Text("Another fossil fuel", "Autre combustible fossile"),
}
COAL_RANKS = {
    **dict.fromkeys(["bituminous_western", "bituminous_eastern", "bituminous_us", "bituminous_other"], "bituminous"),
    **dict.fromkeys(["subbituminous_western", "subbituminous_us"], "subbituminous"),
    "lignite": "lignite",
    "anthracite": "anthracite",
}
_KIND_OF = {
    **dict.fromkeys([*COAL_RANKS, "refinery_coke", "upgrader_coke"], "coal"),
    **dict.fromkeys(["wood", "agricultural_byproducts", "ethanol", "biogas"], "biomass"),
    "natural_gas": "natural_gas",
}
FUEL_TYPE = Text("Type of fuel", "Type de combustible")
QUANTITY = Text("Quantity burnt", "Quantité brûlée")
HEAT_VALUE = Text("Measured higher heating value", "Pouvoir calorifique supérieur mesuré")
WHY_BIOMASS = Text("Why this fuel is biomass", "En quoi ce combustible est de la biomasse")
AT_STANDARD = Equation(
    "",
    "23 (1) (c)",
    Text("Volume in standard m³", "Volume en m³ normalisés"),
    "V = V_m * (273.15 + T_n) / (273.15 + T)",
    "m³",
)

is_other = is_one_of("fuel", "other")


def table_of(scope: Scope) -> str | None:
    return next((table for table in TABLES if scope["fuel"] in scope.edition.rows(table)), None)


def state_of(scope: Scope) -> str:
    return "gas" if scope["fuel"] == "natural_gas" else TABLES.get(table_of(scope) or "") or scope["state"] or "solid"


def kind_of(scope: Scope) -> str:
    return _KIND_OF.get(scope["fuel"]) or scope["kind"] or "other"


def unit_of(scope: Scope) -> str:
    return UNITS[state_of(scope)]


def heat_unit(scope: Scope) -> str:
    return f"GJ/{unit_of(scope)}"


def plausible_heat(scope: Scope) -> tuple[Decimal, Decimal]:
    return between("0.002", "0.15") if state_of(scope) == "gas" else between("5", "50")


def is_gas(scope: Scope) -> bool:
    return state_of(scope) == "gas"


def is_biomass(scope: Scope) -> bool:
    return kind_of(scope) == "biomass"


def kinds(scope: Scope) -> dict[str, Text]:
    own = {"solid": "coal", "gas": "natural_gas"}.get(scope["state"])
    return {key: label for key, label in KINDS.items() if key in (own, "biomass", "other")}


def _listed(scope: Scope) -> dict[str, Text]:
    listed = {key: row.label for table in TABLES for key, row in scope.edition.rows(table).items()}
    return listed | {"other": Text("A fuel that Schedule 5 does not list", "Un combustible absent de l’annexe 5")}


def temperature_field(when: Condition) -> Number:
    return Number(
        Text("Temperature to which the volumes are corrected", "Température à laquelle les volumes sont ramenés"),
        "T",
        "°C",
        when=when,
        default="coal.standard_temperature",
        plausible=between("0", "25"),
        help=Text(
            "At 101.325 kPa. The federal cubic metre is at 15 °C, and Québec’s at 20 °C: volumes at another "
            "temperature are converted.",
            "À 101,325 kPa. Le mètre cube fédéral est à 15 °C, et celui du Québec, à 20 °C : les volumes à une autre "
            "température sont convertis.",
        ),
    )


def temperature_of(scope: Scope) -> Decimal | None:
    """That of the source's volumes of gas, where it states one."""
    return scope["temperature"]


def at_standard(calc: Calculation, volume: Value, temperature: Value) -> Value:
    standard = calc.edition.parameter("coal.standard_temperature", "T_n")
    if temperature == standard:
        return volume
    return calc.apply(AT_STANDARD, volume.called("V_m"), standard, temperature, symbol=volume.symbol)


class ListedFuel(Inputs):
    fuel = Choice(Text("Fuel", "Combustible"), _listed)
    name = Words(FUEL_TYPE, when=is_other)
    state = Choice(STATE, STATES, when=is_other)
    kind = Choice(KIND, kinds, when=is_other)
    why_biomass = Words(WHY_BIOMASS, when=is_biomass)

    def label(self) -> Text:
        return Text.of(self.name) if self.fuel == "other" else self.option("fuel")

    def key(self) -> str:
        """The same for every use of one fuel. That of a biomass fuel says so first."""
        key = f"{self.state}:{fold(self.name)}" if self.fuel == "other" else self.fuel
        return f"biomass:{key}" if is_biomass(self.scope) else key

    def default(self, column: str, symbol: str) -> Value:
        """Schedule 5's figure, or the one of a recognized body that the input `default_<column>` holds."""
        if table := table_of(self.scope):
            return self.scope.edition.factor(table, self.fuel, column, symbol)
        given: Value = self.need(f"default_{column}")
        return Value(given, symbol, given.label, given.unit, Text.of(self.need("body")))


def default_heat_field(when: Condition) -> Number:
    label = Text("Default higher heating value", "Pouvoir calorifique supérieur par défaut")
    return Number(label, "HHV", heat_unit, when=when, positive=True, plausible=plausible_heat)


def body_field(when: Condition) -> Words:
    return Words(
        Text(
            "Internationally recognized body that set the default values",
            "Organisme reconnu internationalement qui a établi les valeurs par défaut",
        ),
        when=when,
    )
