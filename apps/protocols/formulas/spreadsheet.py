"""A formula as a spreadsheet's. Only numbers, operators and what `cells` gives are written, never a symbol."""

from collections.abc import Callable
from decimal import Decimal

from apps.protocols.formulas.evaluation import RESIDUE_PLACES
from apps.protocols.formulas.tree import COMPARISONS, Node

_TESTS = (*COMPARISONS, "and", "or", "not")


def spreadsheet_formula(node: Node, cells: Callable[[Node], str]) -> str:
    """`cells` gives the reference for a symbol, and the expression for a sum."""

    def number(node: Node) -> str:
        kind, operands = node.kind, node.operands
        if kind in _TESTS:
            return f"IF({test(node)},1,0)"
        match kind:
            case "number":
                return format(Decimal(node.text), "f")
            case "symbol" | "sum":
                return cells(node)
            case "brackets":
                return f"({number(operands[0])})"
            case "negative":
                return f"(-{number(operands[0])})"
            case "+" | "-" | "*" | "/":
                return kind.join(map(number, operands))
            case "if":
                return f"IF({test(operands[0])},{number(operands[1])},{number(operands[2])})"
            case "ceil":
                return f"(-INT(-ROUND({number(operands[0])},{RESIDUE_PLACES})))"
        # A spreadsheet reads -2^2 as 4, and 2^3^2 from the left.
        return f"{'POWER' if kind == '^' else kind.upper()}({','.join(map(number, operands))})"

    def test(node: Node) -> str:
        node = node.unbracketed()
        if node.kind in COMPARISONS:
            return node.kind.join(map(number, node.operands))
        if node.kind == "not":
            return f"NOT({test(node.operands[0])})"
        if node.kind not in _TESTS:
            return f"{number(node)}<>0"
        # AND and OR would work out every operand, even the division that an earlier one guards.
        *earlier, found = map(test, node.operands)
        for each in reversed(earlier):
            found = f"IF({each},{found},FALSE())" if node.kind == "and" else f"IF({each},TRUE(),{found})"
        return found

    return number(node)
