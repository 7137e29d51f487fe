"""Shared code cites Québec's protocols. Given this notebook, it cites the federal section instead."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.protocols.engine import Calculation, Equation, Place, Text, Value
from apps.protocols.engine.results import Severity


class Cited(Calculation):
    def __init__(self, calc: Calculation, citation: str, without: str = "") -> None:
        """Findings with the code `without` are dropped."""
        super().__init__(calc.edition, calc.year, calc.result)
        self.calc, self.citation, self.without = calc, citation, without
        self.trace = calc.trace

    def step(self, equation: Equation, result: Decimal, *terms: Value, **options: Any) -> Value:
        return self.calc.step(replace(equation, citation=self.citation), result, *terms, **options)

    def _add(self, severity: Severity, code: str, message: Text, citation: str, place: Place | None) -> None:
        if code != self.without:
            getattr(self.calc, severity)(code, message, citation and self.citation, place)
