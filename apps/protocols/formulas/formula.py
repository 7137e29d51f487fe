from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property, lru_cache

from apps.common.text import Text
from apps.protocols.formulas.errors import FormulaError
from apps.protocols.formulas.evaluation import Evaluation
from apps.protocols.formulas.latex import latex_of
from apps.protocols.formulas.parsing import tree_of
from apps.protocols.formulas.symbols import YEAR, symbol_key
from apps.protocols.formulas.tree import Node

UNKNOWN_SYMBOL = Text(
    "“{name}” is not among the symbols: {known}.", "« {name} » n’est pas l’un des symboles : {known}."
)
UNKNOWN_TABLE = Text("“{name}” is not among the tables: {known}.", "« {name} » n’est pas l’un des tableaux : {known}.")
NO_TABLES = Text("there is no table “{name}” to add up.", "il n’y a pas de tableau « {name} » à additionner.")
OUTSIDE_ITS_SUM = Text(
    "“{name}” has a value for each row, so it must stand inside sum({table}, …).",
    "« {name} » a une valeur par ligne : il doit figurer dans sum({table}, …).",
)


class Formula:
    """`symbols` and `tables` are those that it uses, in order and as it spells them."""

    def __init__(self, text: str) -> None:
        self.text, self.tree = text, tree_of(text)
        nodes = list(self.tree.walk())
        self.spellings = {symbol_key(node.text): node.text for node in nodes if node.kind == "symbol"}
        self.symbols = tuple(symbol for key, symbol in self.spellings.items() if key != YEAR)
        self.tables = tuple(dict.fromkeys(node.text for node in nodes if node.kind == "sum"))

    @cached_property
    def latex(self) -> str:
        return latex_of(self.tree)

    def value(self, **numbers: Decimal) -> Decimal:
        """For a formula with no sum, outside any workings."""
        return Evaluation({symbol_key(name): number for name, number in numbers.items()}, {}).value(self.tree)

    def check(self, symbols: Iterable[str], tables: Mapping[str, Iterable[str]] | None = None) -> None:
        """Raise `FormulaError` unless each symbol is known where it stands. `tables` gives each one's own."""
        _check(self.tree, [*symbols, YEAR], {name: list(columns) for name, columns in (tables or {}).items()})

    def check_replacement(self, replacement: "Formula") -> None:
        """It may use this formula's symbols and tables. A symbol that bears a sum's index stays inside that sum."""
        tables: dict[str, list[str]] = {name: [] for name in self.tables}
        for node in self.tree.walk():
            if node.kind == "sum":
                indexed = (f"_{node.text}", f"_{{{node.text}}}", f",{node.text}}}")
                tables[node.text] += [each.text for each in node.walk() if each.text.endswith(indexed)]
        of_rows = {symbol for symbols in tables.values() for symbol in symbols}
        replacement.check([symbol for symbol in self.symbols if symbol not in of_rows], tables)


@lru_cache(maxsize=1024)
def parse(text: str) -> Formula:
    """Raises `FormulaError`."""
    return Formula(text)


def _check(node: Node, known: list[str], tables: Mapping[str, list[str]]) -> None:
    if node.kind == "sum":
        if node.text not in tables:
            what = UNKNOWN_TABLE if tables else NO_TABLES
            raise FormulaError(what.format(name=node.text, known=", ".join(tables)), node.position)
        known = [*tables[node.text], *known]
    elif node.kind == "symbol" and symbol_key(node.text) not in map(symbol_key, known):
        for table, columns in tables.items():
            if symbol_key(node.text) in map(symbol_key, columns):
                raise FormulaError(OUTSIDE_ITS_SUM.format(name=node.text, table=table), node.position)
        raise FormulaError(UNKNOWN_SYMBOL.format(name=node.text, known=", ".join(dict.fromkeys(known))), node.position)
    for operand in node.operands:
        _check(operand, known, tables)
