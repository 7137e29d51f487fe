"""The kinds of column that only readings have."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.protocols.engine import Choice, Number, Scope, Text, Value, Words
from apps.protocols.engine.units import is_unit, read_unit

_CORRECTED = {
    "Nm³/h": deferred(r"(?<![a-z])[kdw]?n ?m ?3|\bnorma"),
    "Rm³/h": deferred(r"(?<![a-z])[kdw]?r ?m ?3|\bref|m ?3 ?r\b"),
}


class _AnyWord(dict[str, Text]):
    def __missing__(self, word: str) -> Text:
        return Text.of(word)


class Status(Choice):
    """Keeps a system's own word, which the method interprets or asks about."""

    def options_in(self, scope: Scope) -> Mapping[str, Text]:
        return _AnyWord(super().options_in(scope))

    def read(self, raw: Any, scope: Scope) -> str:
        return Words(self.label).read(str(raw) if isinstance(raw, bool) else raw, scope)


class Flow(Number):
    """A corrected volume keeps its kind as its unit, for the method to compare with the conditions stated."""

    def convert(self, number: Decimal, unit: str, scope: Scope) -> Decimal:
        flow = super().convert(number, unit, scope)
        if not is_unit(unit) or not read_unit(unit).is_standard_volume:
            return flow
        kind = next((kind for kind, spelling in _CORRECTED.items() if spelling.search(fold(unit))), "Sm³/h")
        return Value(flow, self.symbol, self.label, kind)


class Activity(Words):
    """It enters no figure, so nothing in it is refused, and a file's reader never asks about it."""

    indicative = True
