"""A formula together with the values that its symbols stand for."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from apps.protocols.engine.row_values import BoundRows, TableRows, by_symbol
from apps.protocols.following import FOLLOWING, Followed
from apps.protocols.formulas import Formula, MissingSymbolError
from apps.protocols.formulas.evaluation import Evaluation
from apps.protocols.formulas.latex import latex_of
from apps.protocols.formulas.symbols import YEAR
from apps.protocols.formulas.tree import Node
from apps.protocols.values import ZERO, Value

_LONGEST_HEADING = 48


class Application:
    def __init__(
        self, formula: Formula, year: int, values: Sequence[Value], named: Mapping[str, Value | TableRows]
    ) -> None:
        self.formula, self.year = formula, year
        self.values = by_symbol(formula, values, {k: given for k, given in named.items() if isinstance(given, Value)})
        self.tables = {k: BoundRows(formula, given) for k, given in named.items() if not isinstance(given, Value)}
        self._evaluation = Evaluation(
            {YEAR: Decimal(year), **self.values}, {name: rows.table for name, rows in self.tables.items()}
        )

    @property
    def terms(self) -> list[Value]:
        return list(self.values.values())

    def result(self) -> Decimal:
        return _followed(self._evaluation.value(self.formula.tree), self)

    def addend(self, node: Node, index: int, outer: Mapping[str, Decimal]) -> Decimal:
        """What one row gives to a sum, where the symbols around it have the values of `outer`."""
        values = {YEAR: Decimal(self.year), **outer, **self.tables[node.text].values_of(index)}
        try:
            return Evaluation(values, {name: rows.table for name, rows in self.tables.items()}).value(node.operands[0])
        except (ArithmeticError, MissingSymbolError):
            # It lies in a branch that was not taken.
            return ZERO

    def cited(self) -> list[Value]:
        return [*self.terms, *(value for rows in self.tables.values() for value in rows.cited())]

    def sums_over(self, table: str) -> Iterator[tuple[Node, str, Sequence[Decimal]]]:
        """Once evaluated: each sum over the table, a heading in LaTeX, and what each row gave."""
        sums = {node: addends for node, addends in self._evaluation.addends.items() if node.text == table}
        for node, addends in sums.items():
            latex = latex_of(node.operands[0].unbracketed())
            yield node, latex if len(latex) <= _LONGEST_HEADING or len(sums) > 1 else "", addends


class Listing(Application):
    """A formula applied to each row. Its own result is their count or, if `summed`, their sum."""

    def __init__(
        self,
        formula: Formula,
        year: int,
        values: Sequence[Value],
        named: Mapping[str, Value],
        rows: TableRows,
        *,
        summed: bool,
    ) -> None:
        super().__init__(formula, year, values, named)
        self.rows, self.summed = BoundRows(formula, rows), summed
        self.results = list(self._evaluation.for_each_row(formula.tree, self.rows.table))
        if FOLLOWING.get() and self.rows.is_followed:
            self.results = [Followed.of(number, ListedRow(self, index)) for index, number in enumerate(self.results)]

    def result(self) -> Decimal:
        return _followed(sum(self.results, ZERO) if self.summed else Decimal(len(self.results)), self)

    def cited(self) -> list[Value]:
        return [*self.terms, *self.rows.cited()]


class ListedRow(Struct, frozen=True, eq=False):
    listing: Listing
    index: int


def _followed(number: Decimal, derivation: object) -> Decimal:
    return Followed.of(number, derivation) if FOLLOWING.get() else number
