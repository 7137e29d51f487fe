"""A formula's value, in decimals. A table is worked a column at a time, so that a long one costs little."""

import operator
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_CEILING, Context, Decimal, InvalidOperation, localcontext
from itertools import repeat

from msgspec import Struct

from apps.common.text import Text, TextError
from apps.protocols.formulas.errors import MissingSymbolError
from apps.protocols.formulas.symbols import symbol_key
from apps.protocols.formulas.tree import Node

# The product's own limit, in multiplications. It grows with the rows, and leaves each a few powers.
MOST_WORK, MOST_WORK_BY_ROW = 10_000_000, 2000
# `ceil` first rounds to this many decimals, so that the residue of a division cannot add one.
RESIDUE_PLACES = 9
TOO_MUCH_WORK = Text(
    "The formula takes too many operations for this many rows. Simplify it, or group the rows.",
    "La formule exige trop d’opérations pour autant de lignes. Simplifiez-la ou regroupez les lignes.",
)

_CONTEXT = Context(prec=34, Emin=-99, Emax=99)
_COMPARED = Context(prec=28)
_ZERO, _ONE = Decimal(0), Decimal(1)
_COSTS = {"^": 500, "exp": 200, "ln": 300}
_COST_OF_A_NODE = 20

# One number, or one for each row.
Numbers = Decimal | Sequence[Decimal]


class TableValues(Struct, frozen=True):
    """`columns` are by `symbol_key`. None is a value that a row lacks."""

    size: int
    columns: Mapping[str, Sequence[Decimal | None]]


class _Frame(Struct, frozen=True):
    """What symbols mean at one place of a formula. `rows` are the indexes in `table` that `columns` hold."""

    values: Mapping[str, Decimal]
    table: str = ""
    rows: Sequence[int] = ()
    columns: Mapping[str, Sequence[Decimal | None]] = {}
    is_outermost: bool = False

    def only(self, kept: list[int]) -> "_Frame":
        columns = {key: [column[index] for index in kept] for key, column in self.columns.items()}
        return _Frame(self.values, self.table, [self.rows[index] for index in kept], columns)


class Evaluation:
    """`addends` keeps, for each sum that lies in no other, what each row gave."""

    def __init__(self, values: Mapping[str, Decimal], tables: Mapping[str, TableValues]) -> None:
        self._outermost, self._tables, self._work = _Frame(values, is_outermost=True), tables, 0
        self._most_work = MOST_WORK + MOST_WORK_BY_ROW * sum(table.size for table in tables.values())
        self.addends: dict[Node, Sequence[Decimal]] = {}

    def value(self, node: Node) -> Decimal:
        with localcontext(_CONTEXT):
            found = self._of(node, self._outermost)
            assert isinstance(found, Decimal)
            return _ZERO + found if found else _ZERO

    def for_each_row(self, node: Node, table: TableValues) -> Sequence[Decimal]:
        self._most_work += MOST_WORK_BY_ROW * table.size
        with localcontext(_CONTEXT):
            return self._by_row(node, self._outermost, "", table)

    def _of(self, node: Node, frame: _Frame) -> Numbers:
        self._work += _COST_OF_A_NODE + _COSTS.get(node.kind, 1) * max(len(frame.rows), 1)
        if self._work > self._most_work:
            raise TextError(TOO_MUCH_WORK)
        match node.kind:
            case "number":
                return Decimal(node.text)
            case "symbol":
                return _look_up(node.text, frame)
            case "brackets":
                return self._of(node.operands[0], frame)
            case "sum":
                return self._sum(node, frame)
            case "if":
                return self._choose(self._of(node.operands[0], frame), *node.operands[1:], frame=frame)
            case "and" | "or":
                return self._connect(node, frame)
        return _combine(_OPERATIONS[node.kind], [self._of(operand, frame) for operand in node.operands])

    def _choose(self, test: Numbers, *branches: Node, frame: _Frame) -> Numbers:
        """A branch is worked only for the rows that take it, so that a test can guard a division."""
        if isinstance(test, Decimal):
            return self._of(branches[0] if test else branches[1], frame)
        found = [_ZERO] * len(test)
        for branch, taken in zip(branches, (True, False), strict=True):
            if kept := [index for index, holds in enumerate(test) if bool(holds) == taken]:
                self._work += len(kept) * len(frame.columns)
                for index, number in zip(kept, _spread(self._of(branch, frame.only(kept)), len(kept)), strict=True):
                    found[index] = number
        return found

    def _connect(self, node: Node, frame: _Frame) -> Numbers:
        found = self._of(node.operands[0], frame)
        settled = Node("number", node.position, text="0" if node.kind == "and" else "1")
        for operand in node.operands[1:]:
            branches = (operand, settled) if node.kind == "and" else (settled, operand)
            found = self._choose(found, *branches, frame=frame)
        return _combine(_truth(bool), [found])

    def _sum(self, node: Node, frame: _Frame) -> Numbers:
        if (table := self._tables.get(node.text)) is None:
            raise MissingSymbolError(node.text)
        body = node.operands[0]
        used = {symbol_key(inner.text) for inner in body.walk() if inner.kind == "symbol"} if frame.columns else set()
        if of_outer_row := [key for key in frame.columns if key in used and key not in table.columns]:
            return [self._sum_for_row(node, frame, of_outer_row, index) for index in range(len(frame.rows))]
        addends = self._by_row(body, frame, node.text, table)
        if frame.is_outermost:
            self.addends[node] = addends
        return sum(addends, _ZERO)

    def _sum_for_row(self, node: Node, frame: _Frame, keys: list[str], index: int) -> Decimal:
        """A sum inside another, which uses the outer row's values."""
        values = {key: value for key, value in frame.values.items() if key not in keys}
        values |= {key: value for key in keys if (value := frame.columns[key][index]) is not None}
        self._work += _COST_OF_A_NODE * 5 + len(values)
        return sum(self._by_row(node.operands[0], _Frame(values), node.text, self._tables[node.text]), _ZERO)

    def _by_row(self, node: Node, outer: _Frame, name: str, table: TableValues) -> Sequence[Decimal]:
        if not table.size:
            return []
        return _spread(self._of(node, _Frame(outer.values, name, range(table.size), table.columns)), table.size)


def rounded_up(number: Decimal) -> Decimal:
    return round(number, RESIDUE_PLACES).to_integral_value(ROUND_CEILING)


def _look_up(symbol: str, frame: _Frame) -> Numbers:
    key = symbol_key(symbol)
    if (column := frame.columns.get(key)) is not None:
        # By identity: comparing each decimal with None would take longer than the arithmetic.
        if any(map(operator.is_, column, repeat(None))):
            raise MissingSymbolError(symbol, frame.table, frame.rows[list(column).index(None)])
        return column  # type: ignore[return-value]
    if key not in frame.values:
        raise MissingSymbolError(symbol, frame.table, frame.rows[0] if frame.rows else None)
    return frame.values[key]


def _spread(numbers: Numbers, size: int) -> Sequence[Decimal]:
    return [numbers] * size if isinstance(numbers, Decimal) else numbers


def _combine(operation: Callable[..., Decimal], operands: list[Numbers]) -> Numbers:
    if all(isinstance(operand, Decimal) for operand in operands):
        return operation(*operands)
    return [*map(operation, *(repeat(each) if isinstance(each, Decimal) else each for each in operands))]


def _truth(test: Callable[..., bool]) -> Callable[..., Decimal]:
    return lambda *operands: _ONE if test(*operands) else _ZERO


def _comparison(test: Callable[[Decimal, Decimal], bool]) -> Callable[..., Decimal]:
    """Short of the last digits, so that the residue of a division cannot cross a limit."""
    return _truth(lambda left, right: test(_COMPARED.plus(left), _COMPARED.plus(right)))


def _finite(operation: Callable[..., Decimal]) -> Callable[..., Decimal]:
    """`ln(0)` and `0 ^ -1` give an infinity, where a division by zero raises."""

    def checked(*operands: Decimal) -> Decimal:
        if not (found := operation(*operands)).is_finite():
            raise InvalidOperation
        return found

    return checked


_OPERATIONS: dict[str, Callable[..., Decimal]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _finite(operator.pow),
    "negative": operator.neg,
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "not": _truth(operator.not_),
    "min": min,
    "max": max,
    "abs": abs,
    "exp": Decimal.exp,
    "ln": _finite(Decimal.ln),
    "ceil": rounded_up,
}
