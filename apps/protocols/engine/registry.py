"""Protocols and their methods: those that ship, in Python or as data, and those that an edition offers.

A method `qc4.calcination` in Python lives in the module or package `methods/qc4`.
"""

import pkgutil
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any

from apps.common.registry import Registry
from apps.common.text import Text
from apps.protocols.engine.base_law import base_method, base_method_keys
from apps.protocols.engine.calculation import Calculation
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.inputs import Inputs, R
from apps.protocols.engine.law import MethodSpec
from apps.protocols.values import Equation, Interpretation

GREENHOUSE_GASES = "greenhouse_gases"

_METHODS_PACKAGE = "apps.protocols.methods"
# The other regimes keep their methods beside their calculator.
_OTHER_PACKAGES = {"air": "apps.protocols.contaminants.methods", "coal": "apps.protocols.coal.methods"}

# It builds on the procedures that the methods share, so the engine loads it as it does them.
_BUILDER = "apps.protocols.data_methods.building"

_methods: Registry["Method"] = Registry("method")


@dataclass(frozen=True)
class Protocol:
    number: str
    title: Text = field(compare=False)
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
    ) -> Callable[[Callable[[Calculation, R], None]], Callable[[Calculation, R], None]]:
        """Declare a method. `summary` tells a filer when to choose it.

        `equations`, `tables` and `interpretations` are for the reference page. A `monitored` method rests on continuous
        monitoring. With `requires_rule`, the method exists only in editions where that rule applies.
        """

        def register(calculate: Callable[[Calculation, R], None]) -> Callable[[Calculation, R], None]:
            details = (equations, tables, interpretations, monitored, needs_document, requires_rule)
            register_method(Method(key, self, inputs, calculate, title, summary, citation, *details))
            return calculate

        return register


@dataclass(frozen=True)
class Method:
    """`with_lender` gives the same borrowing of another lender, for an edition that replaces its own."""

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
    lender: "Method | None" = None
    with_lender: "Callable[[Method], Method] | None" = None

    @property
    def original(self) -> "Method":
        """Itself or, under a borrowed key, the method that does the calculation."""
        return self.lender.original if self.lender else self

    def keys_borrowed(self) -> list[str]:
        """Its own key, then its lenders'."""
        return [self.key, *(self.lender.keys_borrowed() if self.lender else [])]


def register_method(method: Method) -> None:
    _methods[method.key] = method


def method_in(edition: Edition, key: str) -> Method | None:
    """None if the edition does not offer it. A method is retired, or replaced, along with the one that it borrows."""
    if ("method", key) in edition.derived:
        known: Method | None = edition.derived["method", key]
        return known
    if key in edition.methods:
        spec = edition.methods[key]
        method: Method | None = import_module(_BUILDER).own_method(edition, key, spec) if spec else None
    elif (method := find_method(key)) is None:
        return None
    elif (
        method.lender and method.with_lender and (lender := method_in(edition, method.lender.key)) is not method.lender
    ):
        method = lender and method.with_lender(lender)
    is_offered = (
        method is not None
        and method.protocol.regime == edition.regime
        and (not method.requires_rule or edition.applies(method.requires_rule))
    )
    # Two threads must end with the same method.
    kept: Method | None = edition.derived.setdefault(("method", key), method if is_offered else None)
    return kept


def methods_in(edition: Edition) -> list[Method]:
    keys = {*(method.key for method in all_methods(edition.regime)), *edition.methods}
    return in_order(method for key in keys if (method := method_in(edition, key)))


def spec_in(edition: Edition, key: str) -> MethodSpec | None:
    """The data of a method that is given as data, by the edition or by the base."""
    if key in edition.methods:
        return edition.methods[key]
    shipped = base_method(key)
    return shipped[1] if shipped and shipped[0] == edition.regime else None


def specs_in(edition: Edition) -> dict[str, MethodSpec]:
    keys = [*base_method_keys(edition.regime), *sorted(edition.methods)]
    return {key: spec for key in keys if (spec := spec_in(edition, key))}


def find_method(key: str) -> Method | None:
    """As it ships. What a declaration may use is `method_in` its edition."""
    if base_method(key):
        return _shipped_as_data(key)
    prefix, _, name = key.partition(".")
    if key not in _methods and prefix in _protocol_modules():
        # Most methods have a module of their own name, and need not wait for the protocol's others.
        if name in _modules_of(prefix):
            import_module(f"{_protocol_modules()[prefix]}.{name}")
        if key not in _methods:
            _load(prefix)
    return _methods.get(key)


def original_key(key: str) -> str:
    """As it ships, so that the sources of years under different editions compare."""
    return method.original.key if (method := find_method(key)) else key


def all_methods(regime: str = GREENHOUSE_GASES) -> list[Method]:
    """Those that ship."""
    for name in _protocol_modules():
        _load(name)
    in_python = [method for method in _methods.values() if method.protocol.regime == regime]
    return in_order([*in_python, *map(_shipped_as_data, base_method_keys(regime))])


def in_order(methods: Iterable[Method]) -> list[Method]:
    """By protocol number, then by citation."""

    def rank(method: Method) -> tuple[list[int], str, list[int], str]:
        number = method.protocol.number
        return _numbers(number if number.startswith("QC") else ""), number, _numbers(method.citation), method.key

    return sorted(methods, key=rank)


def protocol_in_python(number: str, key: str) -> Protocol | None:
    """The protocol of that number, in the module named after it or after a method's key."""
    for prefix in (number.replace(".", "").lower(), key.partition(".")[0]):
        names = vars(import_module(_protocol_modules()[prefix])) if prefix in _protocol_modules() else {}
        for found in names.values():
            if isinstance(found, Protocol) and found.number == number:
                return found
    return None


@cache
def _shipped_as_data(key: str) -> Method:
    method: Method = import_module(_BUILDER).shipped_method(key)
    return method


def _numbers(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", text)] or [999]


@cache
def _protocol_modules() -> dict[str, str]:
    """By the prefix of their methods' keys."""
    modules = pkgutil.iter_modules(import_module(_METHODS_PACKAGE).__path__)
    return {m.name: f"{_METHODS_PACKAGE}.{m.name}" for m in modules if m.name != "shared"} | _OTHER_PACKAGES


@cache
def _load(name: str) -> None:
    for module in _modules_of(name):
        import_module(f"{_protocol_modules()[name]}.{module}")


@cache
def _modules_of(name: str) -> list[str]:
    protocol = import_module(_protocol_modules()[name])
    return [module.name for module in pkgutil.iter_modules(getattr(protocol, "__path__", []))]
