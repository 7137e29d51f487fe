"""A regime's calculation: its editions, its own sections of the file, and how its sources add up."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from msgspec import Struct

from apps.common.registry import Registry
from apps.common.text import Text, TextError
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine.calculation import Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.inputs import Inputs
from apps.protocols.engine.results import Result, SourceResult
from apps.protocols.engine.shipped_editions import ShippedEditions

UNKNOWN_REGIME = Text("“{regime}” is not a known regime: {known}.", "« {regime} » n’est pas un régime connu : {known}.")

# Each module registers its calculator, and is loaded on first use: a file waits for no other regime's code.
_MODULES = {
    "greenhouse_gases": "apps.protocols.greenhouse.calculator",
    "air_contaminants": "apps.protocols.contaminants.calculator",
    "federal_coal": "apps.protocols.coal.calculator",
}
_calculators: Registry["Calculator"] = Registry("calculator")


class Calculator(Struct, frozen=True):
    """`add_up(workings, declaration, sections, sources)` gives the result; the engine adds findings and trace to it.

    A section that could not be read is absent from `sections`, and `workings.has_error` then holds.
    `known` gives what the sections' fields may depend on in the rest of the file.
    """

    regime: str
    editions: ShippedEditions
    sections: type[Inputs]
    result_type: type[Result]
    add_up: Callable[[Workings, DeclarationFile, Any, list[SourceResult]], Result]
    known: Callable[[DeclarationFile, Edition], dict[str, Any]] = lambda declaration, edition: {}


def register_calculator(calculator: Calculator) -> Calculator:
    _calculators[calculator.regime] = calculator
    return calculator


def calculator_for(regime: str) -> Calculator:
    if regime not in _calculators:
        if regime not in _MODULES:
            raise TextError(UNKNOWN_REGIME.format(regime=regime[:60], known=", ".join(_MODULES)))
        import_module(_MODULES[regime])
    return _calculators[regime]


def all_calculators() -> Iterable[Calculator]:
    return [calculator_for(regime) for regime in _MODULES]
