"""An edition with one part of its law changed. `check_edition` says whether the outcome is sound."""

from typing import Any

from msgspec.structs import replace

from apps.common.text import Text
from apps.protocols.editions.shape import convert
from apps.protocols.engine.edition import Edition, EditionTable
from apps.protocols.engine.law import Amendment, FuelSpec, MethodSpec
from apps.protocols.engine.registry import methods_in, spec_in
from apps.protocols.engine.written_law import kept_method
from apps.protocols.values import Equation

__all__ = [
    "equations_in",
    "read_method",
    "spec_in",
    "with_equation",
    "with_fuel",
    "with_method",
    "with_table",
    "with_use",
    "without_own",
]


def read_method(document: object) -> MethodSpec:
    """Raises `EditionError` for the wrong shape, with paths from the method."""
    return convert(kept_method(document), MethodSpec)


def with_method(edition: Edition, key: str, method: MethodSpec | None) -> Edition:
    """None retires it, as for a fuel or a use."""
    return _with(edition, "methods", key, method)


def with_fuel(edition: Edition, key: str, fuel: FuelSpec | None) -> Edition:
    return _with(edition, "fuels", key, fuel)


def with_use(edition: Edition, key: str, label: Text | None) -> Edition:
    return _with(edition, "uses", key, label)


def with_equation(edition: Edition, number: str, amendment: Amendment | None) -> Edition:
    """None gives the equation its own formula back."""
    return _with(edition, "equations", number, amendment) if amendment else without_own(edition, "equations", number)


def with_table(edition: Edition, key: str, table: EditionTable | None) -> Edition:
    return _with(edition, "tables", key, table) if table else without_own(edition, "tables", key)


def without_own(edition: Edition, part: str, key: str) -> Edition:
    """The key is then as it ships, or absent."""
    return replace(edition, **{part: {name: item for name, item in getattr(edition, part).items() if name != key}})


def equations_in(edition: Edition) -> dict[str, list[Equation]]:
    """By number, before any amendment. A number has several where methods word it apart."""
    found: dict[str, dict[Equation, None]] = {}
    for method in methods_in(replace(edition, equations={})):
        for equation in method.equations:
            if equation.number:
                found.setdefault(equation.number, {})[equation] = None
    return {number: list(equations) for number, equations in found.items()}


def _with(edition: Edition, part: str, key: str, item: Any) -> Edition:
    return replace(edition, **{part: getattr(edition, part) | {key: item}})
