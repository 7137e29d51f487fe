"""Every reading of an unclear passage, wherever the calculation code or an edition declares it."""

import pkgutil
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from functools import cache
from importlib import import_module
from itertools import groupby

from apps import protocols
from apps.ministry.reference.catalogue import numbers_in
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import methods_in
from apps.protocols.values import Interpretation, Value

_PROTOCOL = re.compile(r"QC\.\d+")


def interpretations_by_protocol(editions: Iterable[Edition]) -> dict[str, list[Interpretation]]:
    """In the regulation's order. Those that cite no protocol come first, under ""."""
    editions = list(editions)
    found = {
        *_declared_in_code(),
        *_within([method for edition in editions for method in methods_in(edition)], {}),
        *(interpretation for edition in editions for interpretation in edition_notes(edition)),
    }
    ordered = sorted(
        found, key=lambda r: (numbers_in(_protocol(r)), numbers_in(r.passage), r.passage, r.text.en, r.doubtful)
    )
    return {protocol: list(interpretations) for protocol, interpretations in groupby(ordered, _protocol)}


def edition_notes(edition: Edition) -> Iterator[Interpretation]:
    yield from (parameter.note for parameter in edition.parameters.values() if parameter.note)
    for table in edition.all_tables().values():
        for row in table.rows.values():
            yield from row.notes.values()


@cache
def _declared_in_code() -> frozenset[Interpretation]:
    names = [module.name for module in pkgutil.walk_packages(protocols.__path__, f"{protocols.__name__}.")]
    constants = [value for name in names for key, value in vars(import_module(name)).items() if key[:2] != "__"]
    return frozenset(_within(constants, {}))


def _within(value: object, seen: dict[int, object]) -> Iterator[Interpretation]:
    if id(value) in seen:
        return
    seen[id(value)] = value
    inner: Iterable[object] = ()
    if isinstance(value, Interpretation):
        yield value
    elif isinstance(value, Value):
        inner = value.interpretations
    elif isinstance(value, Mapping):
        inner = value.values()
    elif isinstance(value, list | tuple | set | frozenset):
        inner = value
    elif is_dataclass(value) and not isinstance(value, type):
        inner = getattr(value, "__dict__", {}).values()
    for item in inner:
        yield from _within(item, seen)


def _protocol(interpretation: Interpretation) -> str:
    found = _PROTOCOL.search(interpretation.passage)
    return found[0] if found else ""
