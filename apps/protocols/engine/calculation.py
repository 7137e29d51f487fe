"""The workings in which a method writes its steps, its findings and its results."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.application import Application, Listing
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import Findings, finding
from apps.protocols.engine.grids import rows_grid
from apps.protocols.engine.inputs import Place
from apps.protocols.engine.results import Column, FuelUse, Grid, Item, SourceResult, Step, Term, as_shown
from apps.protocols.engine.row_values import ColumnValues, RowValues, TableRows
from apps.protocols.formulas import Formula, symbol_latex
from apps.protocols.values import ZERO, Equation, Interpretation, Value, bare

ADDEND = Text("Term of the sum", "Terme de la somme")


def in_force(equation: Equation, edition: Edition) -> Equation:
    """The equation as the edition has it."""
    amendment = edition.equations.get(equation.number)
    return equation.amended(amendment.formula, amendment.citation) if amendment else equation


class Workings(Findings):
    """Steps and findings. What `apply` gives is itself a value for later steps."""

    def __init__(self, edition: Edition, year: int) -> None:
        super().__init__()
        self.edition = edition
        self.year = year
        self.trace: list[Step] = []
        self.factors: dict[Term, None] = {}

    def apply(
        self,
        equation: Equation,
        /,
        *values: Value,
        label: Text | None = None,
        symbol: str | None = None,
        unit: str | None = None,
        notes: Iterable[Interpretation] = (),
        tables: Mapping[str, TableRows] | None = None,
        **named: Value | TableRows,
    ) -> Value:
        """Evaluate `equation` and record the step. `label`, `symbol` and `unit` default to the equation's.

        A value stands for its own symbol, or for its keyword. Rows are given under the name that `sum` uses.
        """
        equation = in_force(equation, self.edition)
        applied = Application(equation.parsed, self.year, values, {**named, **(tables or {})})
        answer = _described(applied.result(), equation, label, symbol, unit)
        grids = []
        for name, rows in applied.tables.items():
            columns = {
                _column(answer) if node is applied.formula.tree else Column(ADDEND, latex): addends
                for node, latex, addends in applied.sums_over(name)
            }
            grids += [rows_grid(rows, columns, additive=bool(columns))] if rows.size else []
        self._record(equation, applied, answer, grids, notes)
        return answer

    def apply_each(
        self,
        equation: Equation,
        rows: Sequence[RowValues],
        /,
        *values: Value,
        label: Text | None = None,
        each: Text | None = None,
        symbol: str | None = None,
        unit: str | None = None,
        notes: Iterable[Interpretation] = (),
        summed: bool = False,
        **named: Value,
    ) -> list[Value]:
        """One result for each row, in one step. `label` is the step's title and `each` that of a result.

        The step ends with the count of rows or, if `summed`, with their sum.
        """
        like = _described(ZERO, equation, each, symbol, unit)
        numbers = self._list(equation, rows, values, named, like, label, notes, summed)
        return [Value(number, like.symbol, like.label, like.unit) for number in numbers]

    def apply_to_columns(
        self,
        equation: Equation,
        rows: ColumnValues,
        /,
        *values: Value,
        label: Text | None = None,
        each: Text | None = None,
        symbol: str | None = None,
        unit: str | None = None,
        notes: Iterable[Interpretation] = (),
        summed: bool = False,
        **named: Value,
    ) -> list[Decimal]:
        """As `apply_each`, for a long table."""
        like = _described(ZERO, equation, each, symbol, unit)
        return self._list(equation, rows, values, named, like, label, notes, summed)

    def evaluate(
        self,
        equation: Equation | Formula,
        /,
        *values: Value,
        tables: Mapping[str, TableRows] | None = None,
        **named: Value | TableRows,
    ) -> Decimal:
        """As `apply`, with no step: for a check, or a row that is not shown."""
        formula = equation if isinstance(equation, Formula) else in_force(equation, self.edition).parsed
        return Application(formula, self.year, values, {**named, **(tables or {})}).result()

    def record(self, step: Step, factors: Iterable[Term]) -> None:
        """Every step passes here."""
        self.factors |= dict.fromkeys(factors)
        for interpretation in step.notes:
            if interpretation.doubtful:
                self.warning("doubtful_figure", interpretation.text, interpretation.passage)
        self.trace.append(step)

    def _list(
        self,
        equation: Equation,
        rows: TableRows,
        values: Sequence[Value],
        named: Mapping[str, Value],
        like: Value,
        label: Text | None,
        notes: Iterable[Interpretation],
        summed: bool,
    ) -> list[Decimal]:
        if not len(rows):
            return []
        equation = in_force(equation, self.edition)
        listing = Listing(equation.parsed, self.year, values, named, rows, summed=summed)
        symbol, unit = (rf"\sum {like.symbol}", like.unit) if summed else ("n", "")
        answer = Value(listing.result(), symbol, label or equation.title, unit)
        grid = rows_grid(listing.rows, {_column(like): listing.results}, additive=summed)
        self._record(equation, listing, answer, [grid], notes, is_listing=not summed)
        return listing.results

    def _record(
        self,
        equation: Equation,
        applied: Application,
        answer: Value,
        grids: list[Grid],
        notes: Iterable[Interpretation],
        *,
        is_listing: bool = False,
    ) -> None:
        used = applied.cited()
        step = Step(
            equation=equation.number,
            citation=equation.citation,
            title=answer.label,
            formula=equation.latex,
            expression=equation.expression,
            terms=[_term(value) for value in applied.terms],
            result=_term(answer),
            grid=grids[0] if grids else None,
            other_grids=grids[1:],
            notes=[*dict.fromkeys([*equation.interpretations, *notes, *(n for v in used for n in v.interpretations)])],
            is_listing=is_listing,
        )
        self.record(step, [_term(value) for value in used if value.origin])

    def add_to(self, source: SourceResult) -> None:
        """End a source's trace and findings with these."""
        source.trace += self.trace
        source.findings += self.all()


class Calculation(Workings):
    """One source's workings. `result` takes the rarer facts, such as `category` and `memo_co2`."""

    def __init__(self, edition: Edition, year: int, result: SourceResult) -> None:
        super().__init__(edition, year)
        self.result = result
        # For the table of eligibility: what the inputs do not say, figures for its messages, and the year's heat value.
        self.circumstances: set[str] = set()
        self.figures: dict[str, Decimal] = {}
        self.heat_value: Decimal | None = None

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
        self.result.reported.append(Item(label or value.label, *as_shown(value, value.unit), citation, row))

    def breach_if_verified(self, code: str, message: Text, citation: str, place: Place | None = None) -> None:
        """A breach only for an emitter under section 6.6."""
        self.result.findings_if_verified.append(finding("breach", code, message, citation, place))


def _term(value: Value) -> Term:
    return Term(value.symbol, value.label, bare(value), value.unit, value.origin)


def _column(value: Value) -> Column:
    return Column(value.label, value.symbol, value.unit)


def _described(number: Decimal, equation: Equation, label: Text | None, symbol: str | None, unit: str | None) -> Value:
    shown = symbol or symbol_latex(equation.symbol)
    return Value(number, shown, label or equation.title, equation.unit if unit is None else unit)
