"""What imports and exports share: the other region, the plant, and its share of the generation."""

from collections.abc import Mapping
from typing import Any

from apps.protocols.engine import Calculation, Choice, Flag, Inputs, Number, Scope, Text, Value, Words, between, rows_of
from apps.protocols.engine.fields import Field

TABLE = "17-1"
QUEBEC = "quebec"
_MARKETS = ("ne_iso", "pjm", "miso", "spp")

FACILITY_NAME = Text("Name of the facility", "Nom de l’installation")
MORE_THAN_GENERATED = Text(
    "This is more than the facility’s net generation, so more than all its emissions are attributed to it. Check "
    "both quantities.",
    "Cette quantité dépasse la production nette de l’installation : plus que la totalité de ses émissions lui est "
    "attribuée. Vérifiez les deux quantités.",
)


def _other_regions(scope: Scope) -> Mapping[str, Text]:
    return {key: label for key, label in rows_of(TABLE)(scope).items() if key != QUEBEC}


def region_field(label: Text) -> Choice:
    return Choice(label, _other_regions)


def state_field(label: Text, citation: str) -> Field[str | None]:
    return Words(
        label,
        when=lambda scope: scope["region"] in _MARKETS,
        expected=citation,
        help=Text("Add one source for each province or state.", "Ajoutez une source par province ou État."),
    ).optional()


def energy_field(label: Text, symbol: str = "", **options: Any) -> Number:
    return Number(label, symbol, "MWh", plausible=between("0", "6e7"), **options)


def net_generation_field() -> Number:
    label = Text("Facility’s net generation in the year", "Production annuelle nette de l’installation")
    return energy_field(label, "MWh_n", positive=True)


def facility_co2_field(symbol: str) -> Number:
    label = Text("Facility’s CO₂ emissions in the year", "Émissions annuelles de CO₂ de l’installation")
    return Number(label, symbol, "t", plausible=between("0", "3e7"), of="CO2")


class NonEmitting(Inputs):
    non_emitting = Flag(
        Text(
            "It comes from an identifiable nuclear, hydroelectric, marine current, wind, solar or tidal facility",
            "Elle provient d’une installation identifiable nucléaire, hydroélectrique, hydrolienne, éolienne, "
            "solaire ou marémotrice",
        ),
        help=Text("Its factor is then zero.", "Son facteur est alors de zéro."),
    )
    facility_name = Words(FACILITY_NAME, when=lambda scope: bool(scope["non_emitting"]), expected="QC.17.2").optional()


def zero_factor(symbol: str, citation: str) -> Value:
    label = Text("Factor of a non-emitting facility", "Facteur d’une installation non émettrice")
    return Value(0, symbol, label, "t/MWh", Text.of(citation))


def check_share(calc: Calculation, x: Inputs, citation: str) -> None:
    if x.need("electricity") > x.need("net_generation"):
        calc.warning("implausible_value", MORE_THAN_GENERATED, citation, x.at("electricity"))
