"""The workings in which a method writes its steps, its findings and its results."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import Findings, finding
from apps.protocols.engine.grids import Line, grid_of
from apps.protocols.engine.inputs import Place
from apps.protocols.engine.results import Column, FuelUse, Grid, Item, SourceResult, Step, Term
from apps.protocols.values import ZERO, Equation, Interpretation, Value


class Workings(Findings):
    """Steps and findings. `result = step(...)` is itself a value for later steps."""

    def __init__(self, edition: Edition, year: int) -> None:
        super().__init__()
        self.edition = edition
        self.year = year
        self.trace: list[Step] = []
        self.factors: dict[Term, None] = {}

    def step(
        self,
        equation: Equation,
        result: Decimal,
        *terms: Value,
        lines: Sequence[Line] = (),
        grid: Grid | None = None,
        label: Text | None = None,
        symbol: str | None = None,
        unit: str | None = None,
        notes: Iterable[Interpretation] = (),
    ) -> Value:
        """Record that `equation` gave `result` from `terms`. `label`, `symbol` and `unit` default to the equation's."""
        answer = Value(
            result, symbol or equation.symbol, label or equation.title, equation.unit if unit is None else unit
        )
        used = [*terms, *(value for line in lines for value in line.values)]
        self.factors |= dict.fromkeys(_term(value) for value in used if value.origin)
        interpretations = [
            *dict.fromkeys([*equation.interpretations, *notes, *(r for value in used for r in value.interpretations)])
        ]
        for interpretation in interpretations:
            if interpretation.doubtful:
                self.warning("doubtful_figure", interpretation.text, interpretation.passage)
        self.trace.append(
            Step(
                equation=equation.number,
                citation=equation.citation,
                title=answer.label,
                formula=equation.formula,
                terms=[_term(value) for value in terms],
                result=_term(answer),
                grid=grid or (grid_of(lines, Column(answer.label, answer.symbol, answer.unit)) if lines else None),
                notes=interpretations,
            )
        )
        return answer

    def sum(
        self,
        equation: Equation,
        lines: Iterable[Line],
        *terms: Value,
        label: Text | None = None,
        symbol: str | None = None,
        unit: str | None = None,
        notes: Iterable[Interpretation] = (),
    ) -> Value:
        """A step whose result is the sum of its lines. `terms` are the values common to them all."""
        parts = list(lines)
        total = sum((line.result for line in parts), ZERO)
        return self.step(equation, total, *terms, lines=parts, label=label, symbol=symbol, unit=unit, notes=notes)

    def add_to(self, source: SourceResult) -> None:
        """End a source's trace and findings with these."""
        source.trace += self.trace
        source.findings += self.all()

    def listing(self, equation: Equation, lines: Sequence[Line], each: Value, label: Text) -> None:
        """A step that gives a value like `each` for every line, and no sum. Its result is the count of lines."""
        grid = grid_of(lines, Column(each.label, each.symbol, each.unit), additive=False)
        self.step(equation, Decimal(len(lines)), lines=lines, grid=grid, label=label, symbol="n", unit="")
        self.trace[-1].is_listing = True


class Calculation(Workings):
    """One source's workings. `result` takes the rarer facts, such as `category` and `memo_co2`."""

    def __init__(self, edition: Edition, year: int, result: SourceResult) -> None:
        super().__init__(edition, year)
        self.result = result

    def emit(self, gas: str, tonnes: Decimal, fuel: FuelUse | None = None) -> None:
        for account in filter(None, [self.result, fuel]):
            account.gases[gas] = account.gases.get(gas, ZERO) + tonnes

    def emit_biomass_co2(self, tonnes: Decimal, fuel: FuelUse | None = None) -> None:
        for account in filter(None, [self.result, fuel]):
            account.biomass_co2 += tonnes

    def not_calculated(self, gas: str) -> None:
        """The gas has no factor: it is shown as not calculated, never as zero."""
        if gas not in self.result.not_calculated:
            self.result.not_calculated.append(gas)

    def report(self, citation: str, value: Value, label: Text | None = None, row: Text | None = None) -> None:
        """A derived item of a protocol's "information to report". What was entered is printed without asking."""
        self.result.reported.append(Item(label or value.label, Decimal(value), value.unit, citation, row))

    def breach_if_verified(self, code: str, message: Text, citation: str, place: Place | None = None) -> None:
        """A breach only for an emitter under section 6.6."""
        self.result.findings_if_verified.append(finding("breach", code, message, citation, place))


def _term(value: Value) -> Term:
    return Term(value.symbol, value.label, Decimal(value), value.unit, value.origin)
