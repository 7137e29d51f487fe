from decimal import Decimal
from functools import cached_property, lru_cache

from apps.common.text import Text
from apps.protocols.formulas.evaluation import Evaluation
from apps.protocols.formulas.latex import latex_of
from apps.protocols.formulas.parsing import tree_of
from apps.protocols.formulas.symbols import YEAR, symbol_key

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


@lru_cache(maxsize=1024)
def parse(text: str) -> Formula:
    """Raises `FormulaError`."""
    return Formula(text)
