"""Gives each cell that holds a followed number the formula by which the product got that number."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import partial
from itertools import groupby

from apps.common.text import Text
from apps.protocols.engine.application import Application, ListedRow, Listing
from apps.protocols.engine.row_values import BoundRows
from apps.protocols.following import Followed, Operation
from apps.protocols.formulas import symbol_key
from apps.protocols.formulas.spreadsheet import spreadsheet_formula
from apps.protocols.formulas.symbols import YEAR
from apps.protocols.formulas.tree import Node
from apps.protocols.values import Value
from apps.transfer.exchange.results_workbook.sheets import Cell, Sheet

# Far under what a spreadsheet allows: 8,192 characters, and 255 arguments.
_LONGEST_PART = 400
_MOST_ADDENDS = 16

PART = Text("Part of a longer formula", "Partie d’une formule plus longue")
UNSHOWN = Text("An equation applied outside the steps", "Équation appliquée hors des étapes")

# What a symbol stands for: the cell that shows its value, or the value itself.
Meanings = Mapping[str, Cell | Decimal]
# The cells whose sum is that of a `sum`, or its value where the rows are too many to write out.
Sums = Mapping[Node, list[Cell] | Decimal]
Render = Callable[[Cell], str]


class Links:
    """Formulas are made last, in `complete`, since one may refer to a cell that is laid out after it."""

    def __init__(self, factor_cell: Callable[[Value], Cell], between: Sheet) -> None:
        self._factor_cell, self._between = factor_cell, between
        # By identity of a derivation, which is kept so that its identity is not used again.
        self._homes: dict[int, tuple[object, Cell]] = {}
        self._waiting: deque[tuple[Cell, Render]] = deque()

    def place(self, derivation: object, cell: Cell) -> None:
        """Whatever has this derivation is found in this cell."""
        self._homes.setdefault(id(derivation), (derivation, cell))

    def is_placed(self, derivation: object) -> bool:
        return id(derivation) in self._homes

    def link(self, cell: Cell) -> Cell:
        """Have the cell say where its value comes from, if that is known."""
        if isinstance(cell.value, Followed) or (isinstance(cell.value, Value) and cell.value.origin):
            self._waiting.append((cell, partial(self._origin_of, cell.value)))
        return cell

    def apply(self, cell: Cell, node: Node, applied: Application, meanings: Meanings, sums: Sums) -> None:
        """Have the cell hold a formula of the language, or a part of one."""
        self._waiting.append((cell, partial(self._translated, node, applied, meanings, sums)))

    def add_up(self, cell: Cell, cells: list[Cell]) -> None:
        self._waiting.append((cell, lambda cell: self._total(cells, cell)))

    def complete(self) -> None:
        while self._waiting:
            cell, render = self._waiting.popleft()
            cell.formula = render(cell)

    def _translated(self, node: Node, applied: Application, meanings: Meanings, sums: Sums, cell: Cell) -> str:
        def leaf(leaf: Node) -> str:
            if leaf.kind == "sum":
                found = sums.get(leaf) if leaf in sums else self._addends(leaf, applied, meanings)
                return self._total(found, cell) if isinstance(found, list) else _literal(found or 0)
            key = symbol_key(leaf.text)
            if (meaning := meanings.get(key)) is None:
                # A symbol with no value stands in a branch that the product did not take.
                return str(applied.year) if key == YEAR else "NA()"
            return self._reference(meaning, cell) if isinstance(meaning, Cell) else self._operand(meaning, cell)

        return spreadsheet_formula(node, leaf)

    def _addends(self, node: Node, applied: Application, meanings: Meanings) -> list[Cell]:
        """For a sum that no step shows row by row, such as one inside another."""
        rows: BoundRows | None = applied.tables.get(node.text)
        cells = []
        for index in range(rows.size if rows else 0):
            assert rows is not None
            cells.append(cell := self._between.add([PART, applied.addend(node, index, _numbers(meanings))])[1])
            self.apply(cell, node.operands[0], applied, {**meanings, **rows.values_of(index)}, {})
        return cells

    def _origin_of(self, number: Decimal, cell: Cell) -> str:
        if isinstance(number, Followed) and isinstance(number.derivation, Operation):
            if self.is_placed(number.derivation):
                return self._operand(number, cell)
            self.place(number.derivation, cell)
            return self._operation(number.derivation, cell)
        return self._operand(number, cell)

    def _operand(self, number: Decimal | int, cell: Cell) -> str:
        """An expression that needs no brackets."""
        if home := self._home(number):
            return self._reference(home, cell)
        if not isinstance(number, Followed) or not isinstance(number.derivation, Operation):
            return _literal(number)
        uses = len(cell.uses)
        if len(expression := self._operation(number.derivation, cell)) <= _LONGEST_PART:
            return f"({expression})"
        del cell.uses[uses:]
        part = self._between.add([PART, number])[1]
        self.place(number.derivation, part)
        self._waiting.append((part, partial(self._operation, number.derivation)))
        return self._reference(part, cell)

    def _home(self, number: Decimal | int) -> Cell | None:
        if not isinstance(number, Followed):
            return self._factor_cell(number) if isinstance(number, Value) and number.origin else None
        derivation = number.derivation
        if not self.is_placed(derivation) and isinstance(derivation, Application | ListedRow):
            self.place(derivation, cell := self._between.add([UNSHOWN, number])[1])
            if isinstance(derivation, ListedRow):
                listing = derivation.listing
                meanings = listing.values | listing.rows.values_of(derivation.index)
                self.apply(cell, listing.formula.tree, listing, meanings, {})
            elif not isinstance(derivation, Listing):
                self.apply(cell, derivation.formula.tree, derivation, derivation.values, {})
        return self._homes[id(derivation)][1] if self.is_placed(derivation) else None

    def _operation(self, operation: Operation, cell: Cell) -> str:
        if operation.sign in "+-":
            return self._sum(operation, cell)
        left, right = self._operand(operation.left, cell), self._operand(operation.right, cell)
        return f"POWER({left},{right})" if operation.sign == "^" else f"{left}{operation.sign}{right}"

    def _sum(self, operation: Operation, cell: Cell) -> str:
        """A year of readings is a chain of thousands of additions: they become ranges, without recursion."""
        cells: list[Cell] = []
        others: list[tuple[bool, Decimal | int]] = []
        constant: Decimal | int = 0
        waiting = [(operation.sign == "+", operation.right), (True, operation.left)]
        while waiting:
            is_added, number = waiting.pop()
            inner = number.derivation if isinstance(number, Followed) else None
            if isinstance(inner, Operation) and inner.sign in "+-" and not self.is_placed(inner):
                waiting += [(is_added == (inner.sign == "+"), inner.right), (is_added, inner.left)]
            elif (home := self._home(number)) and is_added:
                cells.append(home)
            elif home or inner:
                others.append((is_added, number))
            else:
                constant += number if is_added else -number
        if len(others) > _MOST_ADDENDS:
            cells += [self.link(self._between.add([PART, number if added else -number])[1]) for added, number in others]
            others = []
        parts = [f"+{self._total(cells, cell)}"] if cells else []
        parts += [("+" if is_added else "-") + self._operand(number, cell) for is_added, number in others]
        parts = [f"+{_literal(constant)}", *parts] if constant or not parts else parts
        return "".join(parts).removeprefix("+")

    def _total(self, cells: Iterable[Cell], cell: Cell) -> str:
        ordered = sorted(cells, key=lambda each: (each.sheet.title, each.column, each.row))
        runs = groupby(enumerate(ordered), lambda pair: (pair[1].sheet.title, pair[1].column, pair[1].row - pair[0]))
        ranges = [[each for _, each in run] for _, run in runs]
        if len(ranges) > _MOST_ADDENDS:
            parts = []
            for start in range(0, len(ranges), _MOST_ADDENDS):
                some = [each for run in ranges[start : start + _MOST_ADDENDS] for each in run]
                parts.append(part := self._between.add([PART, sum(map(_number_in, some), Decimal(0))])[1])
                self.add_up(part, some)
            return self._total(parts, cell)
        cell.uses += ordered
        written = [
            run[0].address(cell.sheet) + (f":{run[-1].address(run[-1].sheet)}" if run[1:] else "") for run in ranges
        ]
        return f"SUM({','.join(written)})" if ordered[1:] else written[0] if ordered else "0"

    @staticmethod
    def _reference(target: Cell, cell: Cell) -> str:
        cell.uses.append(target)
        return target.address(cell.sheet)


def _number_in(cell: Cell) -> Decimal:
    assert isinstance(cell.value, Decimal | int)
    return Decimal(cell.value)


def _numbers(meanings: Meanings) -> dict[str, Decimal]:
    return {key: _number_in(each) if isinstance(each, Cell) else Decimal(each) for key, each in meanings.items()}


def _literal(number: Decimal | int) -> str:
    written = repr(float(number)).removesuffix(".0").upper()
    return f"({written})" if number < 0 else written
