"""What each symbol of a method's formulas stands for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.protocols.engine.law import FactorSpec, InputSpec, MethodSpec, StepSpec
from apps.protocols.formulas import Formula, is_symbol, symbol_key
from apps.protocols.formulas.symbols import YEAR
from apps.protocols.formulas.tree import Node

NUMBERS = ("number", "share", "year")
DATES = ("day", "moment")
CHOICES = ("choice", "gas", "fuel", "category")
# The level of the method's own inputs. Any other is named by its table or group.
TOP = ""


class Meaning(NamedTuple):
    """`rank` is its place in the method: a formula sees only what comes before. `by_name` is an input's name, where it
    has a symbol too."""

    spec: InputSpec | FactorSpec | StepSpec
    level: str
    rank: int
    group: str = ""
    by_name: bool = False


class Symbols:
    def __init__(self, method: MethodSpec) -> None:
        self.tables = {item.name: item for item in method.inputs if item.type == "table"}
        self.ranks: dict[tuple[str, str], int] = {}
        self._meanings: dict[tuple[str, str], list[Meaning]] = {}
        for item in method.inputs:
            self._add_input(item, TOP)
        for symbol, factor in method.factors.items():
            self._add_factor(symbol, factor)
        self.first_step = len(self.ranks) + 1
        for rank, step in enumerate(method.steps, self.first_step):
            if step.for_each:
                self._add(step.symbol, Meaning(step, step.for_each, rank))
            if step.additive:
                self._add(step.symbol, Meaning(step, TOP, rank))
        self.end = self.first_step + len(method.steps)

    def find(self, symbol: str, levels: Sequence[str], before: int) -> Meaning | None:
        """`levels` are the tables that the symbol stands in, the innermost first. A symbol prevails over a name."""
        key = symbol_key(symbol)
        for by_name in (False, True):
            for level in (*levels, TOP):
                for meaning in reversed(self._meanings.get((level, key), [])):
                    if meaning.by_name == by_name and meaning.rank < before:
                        return meaning
        return None

    def input(self, name: str, levels: Sequence[str]) -> Meaning | None:
        found = (meaning for level in (*levels, TOP) for meaning in self._meanings.get((level, symbol_key(name)), []))
        return next((each for each in found if isinstance(each.spec, InputSpec) and each.spec.name == name), None)

    def member(self, group: InputSpec, name: str) -> Meaning | None:
        found = self.find(name, [group.name], self.end)
        return found._replace(level=TOP, group=group.name) if found and found.level == group.name else None

    def table_named(self, word: str) -> str | None:
        """A sum names a table by its name or its symbol."""
        named = (name for name, table in self.tables.items() if table.symbol == word)
        return word if word in self.tables else next(named, None)

    def uses(self, formula: Formula, levels: Sequence[str]) -> Iterator[tuple[Node, tuple[str, ...]]]:
        """Each symbol of a formula, with the words that name the tables it stands in."""

        def walk(node: Node, within: tuple[str, ...]) -> Iterator[tuple[Node, tuple[str, ...]]]:
            if node.kind == "symbol" and symbol_key(node.text) != YEAR:
                yield node, within
            for operand in node.operands:
                yield from walk(operand, (node.text, *within) if node.kind == "sum" else within)

        return walk(formula.tree, tuple(levels))

    def _add_input(self, item: InputSpec, level: str, group: str = "") -> None:
        rank = self.ranks.setdefault((group or level, item.name), len(self.ranks))
        if item.symbol and item.type != "table":
            self._add(item.symbol, Meaning(item, level, rank, group))
        is_second = bool(item.symbol) or item.type not in (*NUMBERS, *DATES, "flag", "month")
        self._add(item.name, Meaning(item, level, rank, group, by_name=is_second))
        for inner in item.inputs:
            self._add_input(inner, item.name)
            if item.type == "group":
                self._add_input(inner, TOP, item.name)

    def _add_factor(self, symbol: str, factor: FactorSpec) -> None:
        """One that follows a row's choice has a value for each row."""
        for level in (TOP, *self.tables):
            choices = [self.input(name, [level]) for name in (factor.row_of, factor.column_of) if name]
            found = [choice for choice in choices if choice]
            if len(found) == len(choices) and (level == TOP or any(choice.level == level for choice in found)):
                self._add(symbol, Meaning(factor, level, max((choice.rank for choice in found), default=-1)))

    def _add(self, symbol: str, meaning: Meaning) -> None:
        self._meanings.setdefault((meaning.level, symbol_key(symbol)), []).append(meaning)


def shown_symbol(item: InputSpec) -> str:
    return item.symbol if is_symbol(item.symbol) else ""
