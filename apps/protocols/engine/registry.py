"""Protocols and their methods. A method `qc4.calcination` lives in the module or package `methods/qc4`."""

import pkgutil
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from apps.common.registry import Registry
from apps.common.text import Text
from apps.protocols.engine.calculation import Calculation
from apps.protocols.engine.inputs import Inputs, R
from apps.protocols.values import Equation, Interpretation

GREENHOUSE_GASES = "greenhouse_gases"

_METHODS_PACKAGE = "apps.protocols.methods"
# The other regimes keep their methods beside their calculator.
_OTHER_PACKAGES = {"air": "apps.protocols.contaminants.methods", "coal": "apps.protocols.coal.methods"}

_methods: Registry["Method"] = Registry("method")


@dataclass(frozen=True)
class Protocol:
    number: str
    title: Text
    regime: str = GREENHOUSE_GASES

    def method(
        self,
        key: str,
        inputs: type[R],
        *,
        title: Text,
        summary: Text,
        citation: str,
        equations: tuple[Equation, ...] = (),
        tables: tuple[str, ...] = (),
        interpretations: tuple[Interpretation, ...] = (),
        monitored: bool = False,
        needs_document: bool = False,
        requires_rule: str = "",
        lender: "Method | None" = None,
    ) -> Callable[[Callable[[Calculation, R], None]], Callable[[Calculation, R], None]]:
        """Declare a method. `summary` tells a filer when to choose it.

        `equations`, `tables` and `interpretations` are for the reference page. A `monitored` method rests on continuous
        monitoring. With `requires_rule`, the method exists only in editions where that rule applies.
        """

        def register(calculate: Callable[[Calculation, R], None]) -> Callable[[Calculation, R], None]:
            details = (equations, tables, interpretations, monitored, needs_document, requires_rule, lender)
            _methods[key] = Method(key, self, inputs, calculate, title, summary, citation, *details)
            return calculate

        return register


@dataclass(frozen=True)
class Method:
    key: str
    protocol: Protocol
    inputs: type[Inputs]
    calculate: Callable[[Calculation, Any], None]
    title: Text
    summary: Text
    citation: str
    equations: tuple[Equation, ...]
    tables: tuple[str, ...]
    interpretations: tuple[Interpretation, ...]
    monitored: bool
    needs_document: bool
    requires_rule: str
    lender: "Method | None"

    @property
    def original(self) -> "Method":
        """Itself or, under a borrowed key, the method that does the calculation."""
        return self.lender.original if self.lender else self


def find_method(key: str) -> Method | None:
    if (prefix := key.partition(".")[0]) in _protocol_modules():
        _load(prefix)
    return _methods.get(key)


def original_key(key: str) -> str:
    return method.original.key if (method := find_method(key)) else key


def all_methods(regime: str = GREENHOUSE_GASES) -> list[Method]:
    """By protocol number, then by citation."""
    for name in _protocol_modules():
        _load(name)
    found = [method for method in _methods.values() if method.protocol.regime == regime]
    return sorted(found, key=lambda m: (_numbers(m.key.partition(".")[0]), _numbers(m.citation), m.key))


def _numbers(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", text)] or [999]


@cache
def _protocol_modules() -> dict[str, str]:
    """By the prefix of their methods' keys."""
    modules = pkgutil.iter_modules(import_module(_METHODS_PACKAGE).__path__)
    return {m.name: f"{_METHODS_PACKAGE}.{m.name}" for m in modules if m.name != "shared"} | _OTHER_PACKAGES


@cache
def _load(name: str) -> None:
    protocol = import_module(_protocol_modules()[name])
    for module in pkgutil.iter_modules(getattr(protocol, "__path__", [])):
        import_module(f"{protocol.__name__}.{module.name}")
