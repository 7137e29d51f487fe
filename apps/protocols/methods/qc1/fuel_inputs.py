"""Naming a fuel, and the fields whose unit or range follows from it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.common.text import TextError
from apps.protocols.engine import Choice, Inputs, Interpretation, Number, Scope, Text, Words, between
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.entry_fields import FormNumber, FormUnit
from apps.protocols.engine.fields import Condition, Range
from apps.protocols.engine.inputs import R
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value
from apps.protocols.methods.qc1.fuels import Fuel, fuels_in
from apps.protocols.methods.qc1.gas_volumes import AS_BILLED

NOT_OFFERED = Text(
    "This method does not suit {fuel}, or the tables lack a figure that it needs. The carbon content method suits "
    "any fuel.",
    "Cette méthode ne convient pas à « {fuel} », ou les tableaux n’ont pas une valeur qu’elle exige. La méthode de "
    "la teneur en carbone convient à tout combustible.",
)
COKE_IS_SOLID = Interpretation(
    "QC.1.7",
    Text(
        "Tables 1-1 and 1-3 give petroleum coke by the kilolitre. By carbon content it is a solid, in tonnes.",
        "Les tableaux 1-1 et 1-3 donnent le coke de pétrole au kilolitre. Par teneur en carbone, c’est un solide, en "
        "tonnes.",
    ),
)
_HEAT_VALUES = {"solid": between("3", "45"), "liquid": between("10", "50"), "gas": between("0.002", "0.13")}
# No fuel gas has under 1 MJ/m³, nor as much as 1 GJ/m³.
_MEGAJOULES = FormUnit("MJ/m³", Decimal(1))
_CARBON_CONTENTS = {"solid": between("0.1", "0.98"), "liquid": between("0.25", "1.1"), "gas": between("0.05", "0.9")}


class _ChosenFuel(str):
    """A fuel's key, with the fuel as this method sees it."""

    fuel: Fuel


class FuelChoice(Choice):
    def __init__(
        self, suits: Callable[[Edition, Fuel], object] = lambda *_: True, *, coke_by_mass: bool = False
    ) -> None:
        def options(scope: Scope) -> Mapping[str, Text]:
            edition = scope.edition
            if ("fuel options", suits) not in edition.derived:
                offered = {key: fuel.label for key, fuel in fuels_in(edition).items() if suits(edition, fuel)}
                edition.derived["fuel options", suits] = offered
            return edition.derived["fuel options", suits]

        super().__init__(Text("Fuel", "Combustible"), options)
        self.coke_by_mass = coke_by_mass

    def read(self, raw: Any, scope: Scope) -> str:
        fuels = fuels_in(scope.edition)
        if isinstance(raw, str) and raw in fuels and raw not in self.options_in(scope):
            raise TextError(NOT_OFFERED.format(fuel=fuels[raw].label))
        chosen = _ChosenFuel(super().read(raw, scope))
        chosen.fuel = fuels[chosen]
        if self.coke_by_mass and chosen.startswith("petroleum_coke"):
            chosen.fuel = replace(chosen.fuel, state="solid", heat_value=None)
        return chosen


def has_co2_factor(edition: Edition, fuel: Fuel) -> bool:
    return co2_factor(edition, fuel, None) is not None


def has_defaults(edition: Edition, fuel: Fuel) -> bool:
    return has_co2_factor(edition, fuel) and default_heat_value(edition, fuel) is not None


def fuel_in(scope: Scope) -> Fuel | None:
    # A method given as data may have a `fuel` of another kind.
    return getattr(scope["fuel"], "fuel", None)


def fuel_is(test: Callable[[Fuel], object]) -> Condition:
    return lambda scope: bool((fuel := fuel_in(scope)) and test(fuel))


def fuel_unit(scope: Scope) -> str:
    return fuel.unit if (fuel := fuel_in(scope)) else ""


def with_values(row: R, **values: Decimal | None) -> R:
    """The same row, with some numbers converted or derived."""
    return type(row)(replace(row.scope, values={**row.scope.values, **values}), row.place)


class NamedFuel(Inputs):
    """A method narrows the fuels on offer by declaring `fuel` again."""

    fuel = FuelChoice()
    fuel_name = Words(Text("Name of the fuel", "Nom du combustible"), when=fuel_is(lambda fuel: fuel.is_unlisted))
    use = Choice(
        Text("Use", "Type d’utilisation"),
        lambda scope: scope.edition.all_uses(),
        when=fuel_is(lambda fuel: fuel.depends_on_use),
        help=Text("It picks the row of the factor tables.", "Il détermine la ligne des tableaux de facteurs."),
    )

    def burnt(self) -> Fuel:
        fuel: Fuel = self.need("fuel").fuel
        return (
            replace(fuel, key=f"{fuel.key}:{self.fuel_name}", label=Text.of(self.fuel_name))
            if fuel.is_unlisted
            else fuel
        )

    def use_key(self) -> str | None:
        return self.scope["use"]


def usual_heat_values(scope: Scope) -> Range | None:
    if (fuel := fuel_in(scope)) is None:
        return None
    default = default_heat_value(scope.edition, fuel)
    spread = Decimal("0.25") if fuel.state == "liquid" or fuel.key == "natural_gas" else Decimal("0.7")
    return (default * (1 - spread), default * (1 + spread)) if default else _HEAT_VALUES[fuel.state]


def heat_value_field(**options: Any) -> Number:
    return FormNumber(
        Text("Higher heat value", "Pouvoir calorifique supérieur"),
        "PCS_i",
        lambda scope: f"GJ/{fuel_unit(scope) or 't'}",
        positive=True,
        form_unit=lambda scope: _MEGAJOULES if fuel_unit(scope) == "m³" else None,
        aliases=("HHV", "PCS", "heat value", "heating value", "pouvoir calorifique"),
        **{"plausible": usual_heat_values, **AS_BILLED, **options},
    )


def carbon_content_field(*, liquid_as_share: bool = False, **options: Any) -> Number:
    """With `liquid_as_share`, a liquid's may be in kg/kg, and the method then turns it into t/kL."""

    def state(scope: Scope) -> str:
        return fuel.state if (fuel := fuel_in(scope)) else "solid"

    def is_by_volume(scope: Scope) -> bool:
        return state(scope) == "liquid" and scope["carbon_given_as"] != "share"

    return Number(
        Text("Carbon content", "Teneur en carbone"),
        "TC_i",
        lambda scope: "t/kL" if is_by_volume(scope) else "kg/kg",
        other_units=lambda scope: ("t/kL", "kg/kg") if liquid_as_share and state(scope) == "liquid" else (),
        maximum=lambda scope: None if is_by_volume(scope) else Decimal(1),
        plausible=lambda scope: _CARBON_CONTENTS[state(scope)],
        plausible_in_other_units={"t/kL": _CARBON_CONTENTS["liquid"], "kg/kg": between("0.3", "0.95")},
        of="C",
        by="mass",
        aliases=("carbon", "carbone", "TC", "CC"),
        **options,
    )


def molecular_weight_field(**options: Any) -> Number:
    return Number(
        Text("Molecular weight", "Masse moléculaire"),
        "MM",
        "kg/kmol",
        positive=True,
        plausible=between("2", "80"),
        when=fuel_is(lambda fuel: fuel.state == "gas"),
        aliases=("MW", "MM", "molar mass", "masse molaire"),
        **options,
    )
