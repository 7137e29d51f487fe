"""Shared code cites Québec's protocols. Given these workings, it cites the federal section instead."""

from collections.abc import Iterable

from msgspec.structs import replace

from apps.protocols.engine import Calculation, Place, Text
from apps.protocols.engine.results import Severity, Step, Term


class Cited(Calculation):
    def __init__(self, calc: Calculation, citation: str, without: str = "") -> None:
        """Findings with the code `without` are dropped."""
        super().__init__(calc.edition, calc.year, calc.result)
        self.calc, self.citation, self.without = calc, citation, without
        self.trace = calc.trace

    def record(self, step: Step, factors: Iterable[Term]) -> None:
        self.calc.record(replace(step, citation=self.citation), factors)

    def _add(self, severity: Severity, code: str, message: Text, citation: str, place: Place | None) -> None:
        if code != self.without:
            getattr(self.calc, severity)(code, message, citation and self.citation, place)
