"""An edition with one part of its law changed. `check_edition` says whether the outcome is sound."""

from msgspec.structs import replace

from apps.protocols.editions.shape import convert
from apps.protocols.engine.edition import Edition, EditionTable
from apps.protocols.engine.law import MethodSpec
from apps.protocols.engine.registry import methods_in, spec_in
from apps.protocols.engine.written_law import kept_method
from apps.protocols.values import Equation

__all__ = ["equations_in", "read_method", "spec_in", "with_method", "with_table"]


def read_method(document: object) -> MethodSpec:
    """Raises `EditionError` for the wrong shape, with paths from the method."""
    return convert(kept_method(document), MethodSpec)


def with_method(edition: Edition, key: str, method: MethodSpec | None) -> Edition:
    """None retires it."""
    return replace(edition, methods=edition.methods | {key: method})


def with_table(edition: Edition, key: str, table: EditionTable | None) -> Edition:
    """None removes the edition's own."""
    tables = {name: kept for name, kept in {**edition.tables, key: table}.items() if kept is not None}
    return replace(edition, tables=tables)


def equations_in(edition: Edition) -> dict[str, list[Equation]]:
    """By number, before any amendment. A number has several where methods word it apart."""
    found: dict[str, dict[Equation, None]] = {}
    for method in methods_in(replace(edition, equations={})):
        for equation in method.equations:
            if equation.number:
                found.setdefault(equation.number, {})[equation] = None
    return {number: list(equations) for number, equations in found.items()}
