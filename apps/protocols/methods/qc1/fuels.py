"""A fuel as the methods see it, from the edition's list."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

from apps.protocols.engine import Text
from apps.protocols.engine.base_law import base_fuels
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import COAL_GASES_TABLE, FUEL_UNITS, FuelSpec, RowAddress, State


@dataclass(frozen=True)
class Fuel:
    """`co2` and `other_gases` name a table and a row; `{use}` in a row stands for the use."""

    key: str
    label: Text
    state: State
    _: KW_ONLY
    heat_value: RowAddress | None = None
    co2: RowAddress | None = None
    other_gases: RowAddress | None = None
    in_table_1_2: bool = False
    biomass: bool = False
    waste_derived: bool = False
    is_unlisted: bool = False

    @classmethod
    def of(cls, key: str, spec: FuelSpec) -> "Fuel":
        return cls(
            key,
            spec.label,
            spec.state,
            heat_value=spec.heat_value,
            co2=spec.co2,
            other_gases=spec.other_gases,
            in_table_1_2="in_table_1_2" in spec.traits(),
            biomass=spec.biomass,
            waste_derived=spec.waste_derived,
            is_unlisted=spec.unlisted,
        )

    @property
    def unit(self) -> str:
        return FUEL_UNITS[self.state]

    @property
    def is_coal(self) -> bool:
        return self.other_gases is not None and self.other_gases[0] == COAL_GASES_TABLE

    @property
    def depends_on_use(self) -> bool:
        return any(row and "{use}" in row[1] for row in (self.co2, self.other_gases))


def fuels_in(edition: Edition) -> Mapping[str, Fuel]:
    if ("fuels",) not in edition.derived:
        edition.derived["fuels",] = {key: Fuel.of(key, spec) for key, spec in edition.all_fuels().items()}
    fuels: Mapping[str, Fuel] = edition.derived["fuels",]
    return fuels


def named_fuel(edition: Edition, key: str) -> Fuel:
    """One that a procedure names. It still serves there if the edition no longer offers it."""
    return fuels_in(edition).get(key) or Fuel.of(key, base_fuels(edition.regime)[key])
