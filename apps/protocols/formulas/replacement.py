"""An amendment's formula, put in the words of the equation that it replaces.

Its author has the regulation and the declaration's format at hand, so it may name a sum's table as the declaration
does, add or drop an index, and give one row's formula for a sum.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from apps.protocols.formulas.errors import FormulaError
from apps.protocols.formulas.formula import NO_TABLES, OUTSIDE_ITS_SUM, UNKNOWN_SYMBOL, UNKNOWN_TABLE, Formula, parse
from apps.protocols.formulas.numbered import ADDED_UP, SAME_IN_EVERY_ROW, SYMBOLS, TABLES
from apps.protocols.formulas.symbols import YEAR, symbol_key
from apps.protocols.formulas.tree import Node

_INDEXES = ("i", "j", "k", "ij", "kl")
_INDEX = re.compile(rf"[_,]\{{?(?:{'|'.join(_INDEXES)})\}}*$")


@lru_cache(maxsize=256)
def replacement_for(number: str, present: str, written: str) -> str:
    """Raises `FormulaError`, at a place in `written`, unless it keeps to the symbols and tables of `present`."""
    own, new = parse(present), parse(written)
    words = _Words(number, own)
    if own.tree.kind == "sum" and not new.tables and any(words.is_of_a_row(symbol) for symbol in new.symbols):
        return f"sum({own.tree.text}, {_edited(written, words.edits(new.tree, (own.tree.text,)))})"
    factor = _sum_as_a_factor(new) if number in ADDED_UP and not own.tables else None
    if factor and factor.text in (ADDED_UP[number], *_INDEXES):
        start, end = written.rindex("sum", 0, factor.position), written.index(",", factor.position) + 1
        end += len(written[end:]) - len(written[end:].lstrip())
        return _edited(written, [(start, end, "("), *words.edits(new.tree, (), dropped=factor)])
    return _edited(written, words.edits(new.tree, ()))


_Edit = tuple[int, int, str]


class _Words:
    def __init__(self, number: str, own: Formula) -> None:
        self.tables = {name: index for name, index in TABLES.get(number, {}).items() if index in own.tables}
        self.printed = {symbol_key(printed): shown for printed, shown in SYMBOLS.get(number, {}).items()}
        sums = [node for node in own.tree.walk() if node.kind == "sum"]
        inside = {id(node) for each in sums for node in each.walk()}
        shared = {node.text for node in own.tree.walk() if id(node) not in inside} | {
            *SAME_IN_EVERY_ROW.get(number, ())
        }
        self.of_rows: dict[str, list[str]] = {name: [] for name in own.tables}
        for each in sums:
            symbols = [node.text for node in each.walk() if node.kind == "symbol" and node.text not in (*shared, YEAR)]
            # Of an edition's own equation only the index tells; its method's checks know the rest.
            self.of_rows[each.text] += symbols if self.tables else filter(_INDEX.search, symbols)
        by_row = {symbol for symbols in self.of_rows.values() for symbol in symbols}
        self.outer = [*(symbol for symbol in own.symbols if symbol not in by_row), YEAR]

    def is_of_a_row(self, symbol: str) -> bool:
        return not self._meant(symbol, ()) and any(self._meant(symbol, (table,)) for table in self.of_rows)

    def edits(self, node: Node, within: tuple[str, ...], dropped: Node | None = None) -> Iterator[_Edit]:
        if node.kind == "sum" and node is not dropped:
            within = (self._table(node), *within)
            yield node.position, node.position + len(node.text), within[0]
        elif node.kind == "symbol":
            yield node.position, node.position + len(node.text), self._symbol(node, within)
        for operand in node.operands:
            yield from self.edits(operand, within, dropped)

    def _table(self, node: Node) -> str:
        if node.text in self.of_rows:
            return node.text
        if node.text in self.tables:
            return self.tables[node.text]
        if node.text in _INDEXES and len(self.of_rows) == len(self.tables) == 1:
            return next(iter(self.of_rows))
        what = UNKNOWN_TABLE if self.of_rows else NO_TABLES
        raise FormulaError(what.format(name=node.text, known=", ".join([*self.of_rows, *self.tables])), node.position)

    def _symbol(self, node: Node, within: Sequence[str]) -> str:
        if meant := self._meant(node.text, within):
            return meant
        if table := next((table for table in self.of_rows if self._meant(node.text, (table,))), None):
            raise FormulaError(OUTSIDE_ITS_SUM.format(name=node.text, table=table), node.position)
        known = dict.fromkeys([*(symbol for symbols in self.of_rows.values() for symbol in symbols), *self.outer])
        raise FormulaError(UNKNOWN_SYMBOL.format(name=node.text, known=", ".join(known)), node.position)

    def _meant(self, written: str, within: Sequence[str]) -> str | None:
        """None unless exactly one of the symbols known there can be meant."""
        of_rows = [symbol for table in within for symbol in self.of_rows[table]]
        known = [*of_rows, *self.outer]
        if symbol_key(written) in map(symbol_key, known):
            return written
        bare = _without_index(self.printed.get(symbol_key(written), written))
        likenesses: list[tuple[list[str], Callable[[str], str]]] = [(known, _without_index), (of_rows, _stem)]
        for symbols, likeness in likenesses:
            if alike := {symbol_key(symbol): symbol for symbol in symbols if likeness(symbol) == bare}:
                return alike.popitem()[1] if len(alike) == 1 else None
        return None


def _without_index(symbol: str) -> str:
    return symbol_key(_INDEX.sub("", symbol))


def _stem(symbol: str) -> str:
    return symbol_key(symbol.partition("_")[0])


def _sum_as_a_factor(formula: Formula) -> Node | None:
    """Its only sum, if the rest just multiplies or divides it: then the rows' results add up to the whole."""

    def find(node: Node) -> Iterator[Node]:
        if node.kind == "sum":
            yield node
        for operand in {"*": node.operands, "brackets": node.operands, "/": node.operands[:1]}.get(node.kind, ()):
            yield from find(operand)

    found, nodes = next(find(formula.tree), None), list(formula.tree.walk())
    if found is None or sum(node.kind == "sum" for node in nodes) > 1:
        return None
    inside = {id(node) for node in found.walk()}
    has_stray = any(node.kind == "symbol" and node.text != YEAR and id(node) not in inside for node in nodes)
    return None if has_stray else found


def _edited(text: str, edits: Iterable[_Edit]) -> str:
    # A chain of comparisons holds its middle term twice.
    for start, end, new in sorted(set(edits), reverse=True):
        text = text[:start] + new + text[end:]
    return text
