"""The simplest method allowed for a fuel, and what verification would change.

No rule is repeated here: each method is tried on a made-up year of the fuel, and the edition's table judges it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from apps.common.text import Text
from apps.plant.catalogue import FUEL_METHODS, Equipment
from apps.plant.records import RECORDS, STACK
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import Choice, Flag
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.eligibility import CODE
from apps.protocols.engine.registry import Method, method_in
from apps.protocols.engine.results import Finding
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.sectors import sector_of
from apps.protocols.methods.qc1.factors import default_heat_value
from apps.protocols.methods.qc1.fuels import fuels_in

WHY = {
    "default_heat_value": Text(
        "Default factors: the quantities are enough.", "Facteurs par défaut : les quantités suffisent."
    ),
    "measured_heat_value": Text(
        "Measured heat value: when it is known, it must be used.",
        "Pouvoir calorifique mesuré : lorsqu’il est connu, il faut l’utiliser.",
    ),
    "steam": Text(
        "From the steam produced: the fuel needs no analysis.",
        "Selon la vapeur produite : le combustible n’a pas à être analysé.",
    ),
    "carbon_content": Text(
        "Carbon content: the most exact method for this fuel, which needs its analyses.",
        "Teneur en carbone : la méthode la plus exacte pour ce combustible, qui exige ses analyses.",
    ),
}
MONITORED = Text(
    "Continuous monitoring: where there is a system, its data must be used.",
    "Mesure en continu : lorsqu’il y a un système, il faut utiliser ses données.",
)
EMERGENCY = Text(
    "Default factors: emergency equipment needs no analysis, whatever the plant emits.",
    "Facteurs par défaut : un équipement d’urgence n’exige aucune analyse, quelles que soient les émissions.",
)
STAYS = Text("Still allowed from {threshold} t.", "Reste permis à {threshold} t et plus.")
STAYS_IN_RANGE = Text(
    "Still allowed from {threshold} t, if the heat value is between {low} and {high} MJ/m³.",
    "Reste permis à {threshold} t et plus, si le pouvoir calorifique est compris entre {low} et {high} MJ/m³.",
)
CHANGES = Text(
    "From {threshold} t, the declaration is verified and this is no longer allowed ({citation}): it will take {needs}.",
    "À partir de {threshold} t, la déclaration est vérifiée et ce n’est plus permis ({citation}) : il faudra {needs}.",
)
NEEDS = {
    "default_heat_value": Text("default factors", "les facteurs par défaut"),
    "measured_heat_value": Text("its measured heat value", "son pouvoir calorifique mesuré"),
    "steam": Text("the steam produced", "la vapeur produite"),
    "carbon_content": Text("analyses of its carbon content", "des analyses de sa teneur en carbone"),
}
ANOTHER_METHOD = Text("another method", "une autre méthode")
# The first digits of a NAICS code whose fuel the tables list apart from industry's.
_USES_BY_NAICS = {
    "pipeline": ("486",),
    "commercial": ("11", "23", "41", "44", "45", "51", "52", "53", "54", "55", "6", "7", "8", "9"),
}


@dataclass(frozen=True)
class Trial:
    """`is_doubtful` says that its figure rests on a doubtful reading of the text."""

    is_possible: bool
    barred: Finding | None
    barred_if_verified: Finding | None
    is_doubtful: bool

    @property
    def drawbacks(self) -> tuple[bool, ...]:
        return bool(self.barred), bool(self.barred_if_verified), self.is_doubtful


def usual_use(file: DeclarationFile) -> str:
    """The tables give manufacturing the factors of industrial use, so nobody is asked to choose between them."""
    if sector_of(file) == "cement":
        return "cement"
    code = str((file.identity.get("establishment") or {}).get("naics_code") or "")
    return next((use for use, starts in _USES_BY_NAICS.items() if code.startswith(starts)), "industrial")


def starting_inputs(equipment: Equipment, fuel: str, record: str, use: str, edition: Edition) -> dict[str, Any]:
    burnt = fuels_in(edition)[fuel]
    inputs: dict[str, Any] = {"fuel": fuel, **equipment.inputs}
    if burnt.depends_on_use:
        inputs["use"] = equipment.use or use
    if record == "meters" and burnt.state != "solid":
        inputs["flowmeter"] = "own"
    elif record == "bills" and burnt.state != "solid":
        inputs["flowmeter"] = "billing" if fuel == "natural_gas" else "none"
    return inputs


def choose_method(
    equipment: Equipment, record: str, inputs: Mapping[str, Any], edition: Edition, year: int
) -> Method | None:
    """Among those that the records can feed, the first that would not have to change with verification.

    Section 6.3 wants the same method every year. If the records can feed none, it is the simplest that suits the fuel.
    """
    if record == STACK:
        return method_in(edition, equipment.stack)
    tried = {
        name: (method, trial)
        for name in FUEL_METHODS
        if (method := method_in(edition, equipment.family.format(name)))
        and (trial := _try(method, inputs, edition, year)).is_possible
    }
    fed = [tried[name] for name in RECORDS[record].methods if name in tried] or list(tried.values())
    return min(fed, key=lambda pair: pair[1].drawbacks)[0] if fed else None


def explain(method: Method, inputs: Mapping[str, Any], edition: Edition, year: int) -> Text | None:
    """Why a fuel has this method, and what reaching the verification threshold would change."""
    if method.monitored:
        return MONITORED
    name = method.original.key.removeprefix("qc1.")
    if name not in WHY or not (trial := _try(method, inputs, edition, year)).is_possible:
        return None
    if inputs.get("emergency_only") is True and name == "default_heat_value":
        return EMERGENCY
    threshold = edition.parameter("verification_threshold")
    if trial.barred:
        outlook = trial.barred.message
    elif found := trial.barred_if_verified:
        needs = _needed_if_verified(method.key.removesuffix(name), inputs, edition, year)
        outlook = CHANGES.format(threshold=threshold, citation=found.citation, needs=needs)
    else:
        outlook = _stays(method, str(inputs["fuel"]), edition)
    return Text.join([WHY[name], outlook], " ")


def _stays(method: Method, fuel: str, edition: Edition) -> Text:
    threshold = edition.parameter("verification_threshold")
    for row in edition.restrictions() if method.original.key == "qc1.measured_heat_value" else ():
        if row.heat_value_outside and fuel == "natural_gas" and method.original.key in row.methods:
            low, high = (1000 * edition.parameter(f"{row.heat_value_outside}_{end}") for end in ("low", "high"))
            return STAYS_IN_RANGE.format(threshold=threshold, low=low.normalize(), high=high.normalize())
    return STAYS.format(threshold=threshold)


def _needed_if_verified(prefix: str, inputs: Mapping[str, Any], edition: Edition, year: int) -> Text:
    for name in FUEL_METHODS:
        trial = _try(method, inputs, edition, year) if (method := method_in(edition, prefix + name)) else None
        if trial and trial.is_possible and not any(trial.drawbacks):
            return NEEDS[name]
    return NEEDS["carbon_content"] if method_in(edition, prefix + "carbon_content") else ANOTHER_METHOD


def _try(method: Method, inputs: Mapping[str, Any], edition: Edition, year: int) -> Trial:
    fields = method.inputs.fields()
    choices = {
        name: value
        for name, value in inputs.items()
        if isinstance(fields.get(name), Flag) or (name in ("fuel", "use") and isinstance(fields.get(name), Choice))
    }
    key = ("trial", method.key, str(year), repr(sorted(choices.items())))
    if key in edition.derived:
        known: Trial = edition.derived[key]
        return known
    figures = _made_up_year(method, str(choices.get("fuel")), edition, year)
    result = calculate_source(method.key, choices | figures, edition, year)
    trial = Trial(
        result.calculated,
        next((found for found in result.findings if found.code == CODE), None),
        next((found for found in result.findings_if_verified if found.code == CODE), None),
        any(note.doubtful for step in result.trace for note in step.notes),
    )
    # What a filer wrote in error is not kept, or the memory would have no bound.
    if trial.is_possible:
        edition.derived[key] = trial
    return trial


def _made_up_year(method: Method, key: str, edition: Edition, year: int) -> dict[str, Any]:
    """Any figures that the method accepts. They reach no declaration."""
    if (fuel := fuels_in(edition).get(key)) is None:
        return {}
    heat_value = default_heat_value(edition, fuel) or ("0.03" if fuel.state == "gas" else "30")
    row = {"start": f"{year}-01-01", "end": f"{year}-12-31", "quantity": "1"}
    figures: dict[str, dict[str, Any]] = {
        "qc1.default_heat_value": {"quantity": "1"},
        "qc1.measured_heat_value": {"periods": [row | {"heat_value": str(heat_value)}]},
        "qc1.steam": {"steam": "1", "boiler_ratio": "3"},
        "qc1.carbon_content": {"periods": [row | {"carbon_content": "0.7", "molecular_weight": "17"}]},
    }
    return figures.get(method.original.key, {}) | ({"fuel_name": key} if fuel.is_unlisted else {})
