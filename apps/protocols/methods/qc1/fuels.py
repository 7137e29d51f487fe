"""The fuels, and the rows of the tables that each one reads."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from apps.protocols.engine import Text

State = Literal["solid", "liquid", "gas"]
TableRow = tuple[str, str]

UNITS: Mapping[State, str] = {"solid": "t", "liquid": "kL", "gas": "m³"}
USES = {
    "industrial": Text("Industrial use", "Usages industriels"),
    "manufacturing": Text("Manufacturing", "Secteur manufacturier"),
    "cement": Text("Cement", "Ciment"),
    "power_plant": Text("Power plant", "Centrale électrique"),
    "pipeline": Text("Pipeline", "Gazoduc"),
    "producer": Text("Producer consumption", "Autoconsommation"),
    "commercial": Text(
        "Commercial, institutional, forestry, agriculture or construction",
        "Commercial, institutionnel, foresterie, agriculture ou construction",
    ),
    "residential": Text("Residential", "Résidentiel"),
}


@dataclass(frozen=True)
class Fuel:
    """`co2` and `other_gases` name a table and a row; `{use}` in a row stands for the use."""

    key: str
    label: Text
    state: State
    _: KW_ONLY
    heat_value: TableRow | None = None
    co2: TableRow | None = None
    other_gases: TableRow | None = None
    in_table_1_2: bool = False
    biomass: bool = False
    waste_derived: bool = False

    @property
    def unit(self) -> str:
        return UNITS[self.state]

    @property
    def is_coal(self) -> bool:
        return self.other_gases == _COAL_GASES

    @property
    def is_unlisted(self) -> bool:
        return self.key.startswith("other_")

    @property
    def depends_on_use(self) -> bool:
        return any(row and "{use}" in row[1] for row in (self.co2, self.other_gases))


_COAL_GASES = ("1-8", "{use}")


def _of_table_1_3(
    key: str, en: str, fr: str, state: State, *, by_use: bool = False, heat_row: str = "", **traits: bool
) -> Fuel:
    factors = ("1-3", f"{key}_{{use}}" if by_use else key)
    heat_value = ("1-1", heat_row or key)
    return Fuel(key, Text(en, fr), state, heat_value=heat_value, co2=factors, other_gases=factors, **traits)


def _of_table_1_2(key: str, en: str, fr: str, like: str = "") -> Fuel:
    row = ("1-2", key.removesuffix("_table_1_2"))
    other_gases = ("1-3", like) if like else None
    return Fuel(key, Text(en, fr), "liquid", heat_value=row, co2=row, other_gases=other_gases, in_table_1_2=True)


def _coal(key: str, en: str, fr: str, heat_row: str = "") -> Fuel:
    return Fuel(
        key, Text(en, fr), "solid", heat_value=("1-1", heat_row or key), co2=("1-5", key), other_gases=_COAL_GASES
    )


_ALL = [
    Fuel(
        "natural_gas",
        Text("Natural gas", "Gaz naturel"),
        "gas",
        heat_value=("1-1", "natural_gas"),
        co2=("1-4", "natural_gas"),
        other_gases=("1-7", "{use}"),
    ),
    _of_table_1_3("coke_oven_gas", "Coke oven gas", "Gaz de cokerie", "gas"),
    _of_table_1_3("refinery_gas", "Refinery gas (refining)", "Gaz de raffinerie (pour raffinage)", "gas"),
    _of_table_1_3("refinery_gas_upgrading", "Refinery gas (upgrading)", "Gaz de raffinerie (pour valorisation)", "gas"),
    _of_table_1_3(
        "landfill_gas", "Landfill gas (captured methane)", "Gaz d’enfouissement (méthane capté)", "gas", biomass=True
    ),
    _of_table_1_3("diesel", "Diesel", "Diesel", "liquid"),
    _of_table_1_3("light_fuel_oil", "Light fuel oil", "Mazout léger", "liquid", by_use=True),
    _of_table_1_2("light_fuel_oil_1", "Light fuel oil no. 1", "Mazout léger nº 1", "light_fuel_oil_{use}"),
    _of_table_1_2("light_fuel_oil_2", "Light fuel oil no. 2", "Mazout léger nº 2", "light_fuel_oil_{use}"),
    _of_table_1_2("heavy_fuel_oil_4", "Heavy fuel oil no. 4", "Mazout lourd nº 4", "heavy_fuel_oil_{use}"),
    _of_table_1_3(
        "heavy_fuel_oil", "Heavy fuel oil (nos. 5 and 6)", "Mazout lourd (nos 5 et 6)", "liquid", by_use=True
    ),
    _of_table_1_3("propane", "Propane", "Propane", "liquid", by_use=True, in_table_1_2=True),
    _of_table_1_2("pure_propane", "Pure propane", "Propane pur", "propane_{use}"),
    _of_table_1_2("lpg", "Liquefied petroleum gases (LPG)", "Gaz de pétrole liquéfiés (GPL)"),
    _of_table_1_3("butane", "Butane", "Butane", "liquid", in_table_1_2=True),
    _of_table_1_2("butane_table_1_2", "Butane (table 1-2)", "Butane (tableau 1-2)", "butane"),
    _of_table_1_2("isobutane", "Isobutane", "Isobutane"),
    _of_table_1_2("butylene", "Butylene", "Butène"),
    _of_table_1_2("isobutylene", "Isobutylene", "Isobutylène"),
    _of_table_1_3("ethane", "Ethane", "Éthane", "liquid", in_table_1_2=True),
    _of_table_1_2("ethane_table_1_2", "Ethane (table 1-2)", "Éthane (tableau 1-2)", "ethane"),
    _of_table_1_2("ethylene", "Ethylene", "Éthylène"),
    _of_table_1_2("propylene", "Propylene", "Propylène"),
    _of_table_1_3("kerosene", "Kerosene", "Kérosène", "liquid", by_use=True, in_table_1_2=True),
    _of_table_1_2("kerosene_table_1_2", "Kerosene (table 1-2)", "Kérosène (tableau 1-2)", "kerosene_{use}"),
    _of_table_1_2("gasoline", "Motor gasoline", "Essence", "off_road_gasoline"),
    _of_table_1_3("off_road_gasoline", "Gasoline (off-road vehicles)", "Essence (véhicules hors route)", "liquid"),
    _of_table_1_2("natural_gasoline", "Natural gasoline", "Essence naturelle"),
    _of_table_1_3("aviation_gasoline", "Aviation gasoline", "Essence aviation", "liquid", in_table_1_2=True),
    _of_table_1_2(
        "aviation_gasoline_table_1_2",
        "Aviation gasoline (table 1-2)",
        "Essence aviation (tableau 1-2)",
        "aviation_gasoline",
    ),
    _of_table_1_3("jet_fuel", "Aviation turbo fuel", "Carburéacteur", "liquid"),
    _of_table_1_2("aviation_kerosene", "Kerosene-type jet fuel", "Kérosène type aviation", "jet_fuel"),
    _of_table_1_3("lubricants", "Lubricants", "Lubrifiants", "liquid"),
    _of_table_1_3("naphtha", "Naphtha", "Naphta", "liquid"),
    _of_table_1_3(
        "petrochemical_feedstocks", "Petrochemical feedstocks", "Matières premières pétrochimiques", "liquid"
    ),
    _of_table_1_3("crude_oil", "Crude oil", "Pétrole brut", "liquid"),
    _of_table_1_3("asphalt", "Asphalt and road oil", "Asphalte et bitume routier", "liquid"),
    _of_table_1_3("petroleum_coke", "Petroleum coke (refining)", "Coke de pétrole (pour raffinage)", "liquid"),
    _of_table_1_3(
        "petroleum_coke_upgrading", "Petroleum coke (upgrading)", "Coke de pétrole (pour valorisation)", "liquid"
    ),
    _coal("anthracite", "Anthracite", "Anthracite"),
    _coal("bituminous_coal_canadian", "Canadian bituminous coal", "Charbon bitumineux canadien", "bituminous_coal"),
    _coal("bituminous_coal_us", "US bituminous coal", "Charbon bitumineux américain", "bituminous_coal"),
    _coal("bituminous_coal_foreign", "Other foreign bituminous coal", "Autre charbon bitumineux étranger"),
    _coal("sub_bituminous_coal", "Sub-bituminous coal", "Charbon subbitumineux"),
    _coal("lignite", "Lignite", "Lignite"),
    _of_table_1_3("coal_coke", "Coal coke", "Coke de charbon", "solid"),
    Fuel(
        "peat",
        Text("Peat", "Tourbe"),
        "solid",
        heat_value=("1-1", "peat"),
        co2=("1-6", "peat"),
        other_gases=("1-6", "peat"),
    ),
    _of_table_1_3(
        "wood_waste_wet",
        "Wood waste, 50% water",
        "Déchets ligneux, 50 % d’eau",
        "solid",
        heat_row="wood_waste",
        biomass=True,
    ),
    _of_table_1_3(
        "wood_waste_dry",
        "Wood waste, 12% water",
        "Déchets ligneux, 12 % d’eau",
        "solid",
        heat_row="wood_waste",
        biomass=True,
    ),
    _of_table_1_3("spent_pulping_liquor", "Spent pulping liquor", "Liqueur usée de cuisson", "solid", biomass=True),
    _of_table_1_3("tires", "Tires", "Pneus", "solid", waste_derived=True),
    Fuel(
        "municipal_solid_waste",
        Text("Municipal solid waste", "Matières résiduelles collectées par une municipalité"),
        "solid",
        heat_value=("1-1", "municipal_solid_waste"),
        co2=("1-6", "municipal_solid_waste"),
        other_gases=("1-6", "municipal_solid_waste"),
        waste_derived=True,
    ),
    Fuel("other_gas", Text("Other gaseous fuel", "Autre combustible gazeux"), "gas"),
    Fuel("other_liquid", Text("Other liquid fuel", "Autre combustible liquide"), "liquid"),
    Fuel("other_solid", Text("Other solid fuel", "Autre combustible solide"), "solid"),
    Fuel(
        "other_waste",
        Text("Other solid fuel derived from waste", "Autre combustible solide dérivé de matières résiduelles"),
        "solid",
        waste_derived=True,
    ),
    Fuel("other_biogas", Text("Other biogas", "Autre biogaz"), "gas", biomass=True),
    Fuel(
        "other_liquid_biomass",
        Text("Other liquid biomass fuel", "Autre biocombustible liquide"),
        "liquid",
        biomass=True,
    ),
    Fuel("other_solid_biomass", Text("Other solid biomass fuel", "Autre biocombustible solide"), "solid", biomass=True),
]
FUELS = {fuel.key: fuel for fuel in _ALL}
