"""A formula as the LaTeX that pages and PDFs show. Words need no markup there."""

from decimal import Decimal

from apps.protocols.formulas.symbols import symbol_latex
from apps.protocols.formulas.tree import Node

_SIGNS = {"-": "−", "*": "×", "<>": "≠", "<=": "≤", ">=": "≥", "and": r"\text{ and }", "or": r"\text{ or }"}
_ENCLOSURES = {"(": ("(", ")"), "[": ("[", "]"), "abs": ("|", "|"), "ceil": ("⌈", "⌉")}
_FUNCTIONS = ("if", "min", "max", "ln", "exp")


def latex_of(node: Node) -> str:
    kind, operands = node.kind, node.operands
    match kind:
        case "number":
            return format(Decimal(node.text), "f")
        case "symbol":
            return symbol_latex(node.text)
        case "brackets" | "abs" | "ceil":
            opening, closing = _ENCLOSURES[node.text or kind]
            return f"{opening}{latex_of(operands[0])}{closing}"
        case "negative":
            return f"−{latex_of(operands[0])}"
        case "not":
            return rf"\text{{not }} {latex_of(operands[0])}"
        case "/":
            return _quotient(*operands)
        case "^":
            return f"{{{_closed(operands[0])}}}^{{{latex_of(operands[1].unbracketed())}}}"
        case "sum":
            return _sum(node)
        case "*":
            return f"{_closed(operands[0])} × {latex_of(operands[1])}"
    if kind in _FUNCTIONS:
        return rf"\text{{{kind}}}({'; '.join(map(latex_of, operands))})"
    return f" {_SIGNS.get(kind, kind)} ".join(map(latex_of, operands))


def _quotient(dividend: Node, divisor: Node) -> str:
    """`a * b / c` puts only b over c, and `(a * b) / c` the whole."""
    if dividend.kind == "*":
        return f"{_closed(dividend.operands[0])} × {_quotient(dividend.operands[1], divisor)}"
    return rf"\frac{{{latex_of(dividend.unbracketed())}}}{{{latex_of(divisor.unbracketed())}}}"


def _sum(node: Node) -> str:
    body = node.operands[0]
    is_one_term = body.kind in ("number", "symbol", "brackets", "*", "/", "^", "sum", "abs", "ceil", *_FUNCTIONS)
    index = node.text if node.text.isalpha() else symbol_latex(f"{node.text}.").replace(".", "")
    return rf"\sum_{{{index}}} " + (latex_of(body) if is_one_term else f"({latex_of(body)})")


def _closed(node: Node) -> str:
    """A sum is bracketed where it would seem to take in what follows."""
    last = node
    while last.kind in ("*", "negative"):
        last = last.operands[-1]
    return f"[{latex_of(node)}]" if last.kind == "sum" else latex_of(node)
