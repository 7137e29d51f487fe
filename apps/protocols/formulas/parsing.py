"""From a formula's text to its tree.

Python's parser gives the structure, and nothing is ever compiled or run. It reads a stand-in for each token, all of
one width, so that no typed text reaches it and a column tells which token is meant.
"""

import ast
import re

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.formulas.errors import FormulaError
from apps.protocols.formulas.symbols import CONNECTIVES, SYMBOL
from apps.protocols.formulas.tree import Node

# The product's own limits. The regulation's longest equation has under 300 characters.
MOST_CHARACTERS = 2000
MOST_LEVELS = 60
MOST_DIGITS = 34

# The least and the most arguments.
FUNCTIONS = {
    "if": (3, 3),
    "min": (2, 30),
    "max": (2, 30),
    "abs": (1, 1),
    "exp": (1, 1),
    "ln": (1, 1),
    "ceil": (1, 1),
    "sum": (2, 2),
}

_TOKEN = (
    rf"(?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]{{1,2}}(?![0-9]))?)|(?P<word>{SYMBOL})"
    r"|(?P<sign><=|>=|==|!=|<>|[-+*/^<>=,()\[\]×−÷≤≥≠])|(?P<other>\S)"
)
_STAND_INS = {"^": "**", "=": "==", "<>": "!=", "×": "*", "−": "-", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="}
_WIDTH = 4
_CLOSING = {"(": ")", "[": "]"}
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.And: "and", ast.Or: "or",
    ast.Eq: "=", ast.NotEq: "<>", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.USub: "negative", ast.Not: "not",
}  # fmt: skip

EMPTY = Text("it is empty.", "elle est vide.")
TOO_LONG = Text("it is longer than {most} characters.", "elle dépasse {most} caractères.")
TOO_DEEP = Text(
    "more than {most} operations are inside one another. Split it into steps.",
    "plus de {most} opérations sont imbriquées. Scindez-la en étapes.",
)
TOO_MANY_DIGITS = Text("a number has at most {most} digits.", "un nombre a au plus {most} chiffres.")
UNEXPECTED = Text("“{token}” cannot stand here.", "« {token} » ne peut pas figurer ici.")
UNFINISHED = Text("something must follow “{token}”.", "il manque quelque chose après « {token} ».")
NO_OPERATOR = Text(
    "an operator, such as *, is missing before “{token}”.", "il manque un opérateur, comme *, avant « {token} »."
)
NOT_CLOSED = Text("“{token}” is never closed.", "« {token} » n’est jamais refermé.")
DECIMAL_COMMA = Text(
    "write decimals with a point (0.5), and put a space after a comma between two numbers.",
    "écrivez les décimales avec un point (0.5), et mettez une espace après la virgule qui sépare deux nombres.",
)
NOT_A_FUNCTION = Text(
    "“{token}” is not among the functions: {known}. To multiply, write * before the bracket.",
    "« {token} » n’est pas l’une des fonctions : {known}. Pour multiplier, écrivez * avant la parenthèse.",
)
ARGUMENTS = Text("it must be written {form}.", "il faut écrire {form}.")
_FORMS = {
    "if": Text("if(test, then, else)", "if(test, alors, sinon)"),
    "sum": Text("sum(table, formula of a row)", "sum(tableau, formule d’une ligne)"),
    "min": Text.of("min(a, b, …)"),
    "max": Text.of("max(a, b, …)"),
}


class _Token(Struct, frozen=True):
    kind: str
    text: str
    position: int

    @property
    def ends_operand(self) -> bool:
        return self.kind in ("number", "word") or self.text in (")", "]")

    def error(self, what: Text) -> FormulaError:
        return FormulaError(what.format(token=self.text, known=", ".join(FUNCTIONS)), self.position)


def tree_of(text: str) -> Node:
    if len(text) > MOST_CHARACTERS:
        raise FormulaError(TOO_LONG.format(most=MOST_CHARACTERS), MOST_CHARACTERS)
    tokens = [
        _Token("sign" if found[0] in CONNECTIVES else found.lastgroup or "", found[0], found.start())
        for found in re.finditer(_TOKEN, text)
    ]
    if not tokens:
        raise FormulaError(EMPTY, 0)
    _check_brackets(tokens)
    stand_ins = [_stand_in(token, before) for token, before in zip(tokens, [None, *tokens], strict=False)]
    if not tokens[-1].ends_operand:
        raise tokens[-1].error(UNFINISHED)
    try:
        parsed = ast.parse("".join(each.ljust(_WIDTH) for each in stand_ins), mode="eval")
    except SyntaxError as error:
        raise tokens[min(max((error.offset or 1) - 1, 0) // _WIDTH, len(tokens) - 1)].error(UNEXPECTED) from None
    except (RecursionError, MemoryError):
        raise FormulaError(TOO_DEEP.format(most=MOST_LEVELS), 0) from None
    return _Reading(tokens).node(parsed.body, 0)


def _check_brackets(tokens: list[_Token]) -> None:
    opened: list[_Token] = []
    for token in tokens:
        if token.text in _CLOSING:
            opened.append(token)
        elif token.text in (")", "]") and not (opened and _CLOSING[opened.pop().text] == token.text):
            raise token.error(UNEXPECTED)
        if len(opened) > MOST_LEVELS:
            raise FormulaError(TOO_DEEP.format(most=MOST_LEVELS), token.position)
    if opened:
        raise opened[-1].error(NOT_CLOSED)


def _stand_in(token: _Token, before: _Token | None) -> str:
    """Brackets that only group become a call too, so that the tree keeps them for display."""
    follows_operand = before is not None and before.ends_operand
    if token.kind == "other":
        raise token.error(UNEXPECTED)
    if before and before.kind == "word" and token.text == "(":
        if before.text not in FUNCTIONS:
            raise before.error(NOT_A_FUNCTION)
        return "("
    if token.kind != "sign" or token.text in _CLOSING:
        if follows_operand:
            raise token.error(NO_OPERATOR)
        return "x(" if token.text in _CLOSING else "x"
    if follows_operand == (token.text == "not") and token.text not in ("+", "-", "−"):
        raise token.error(UNEXPECTED)
    return ")" if token.text == "]" else _STAND_INS.get(token.text, token.text)


class _Reading:
    """Keeps of Python's tree only what the language has."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens

    def node(self, parsed: ast.expr, level: int) -> Node:
        token = self._first(parsed)
        if level > MOST_LEVELS:
            raise FormulaError(TOO_DEEP.format(most=MOST_LEVELS), token.position)

        def joined(operator: ast.AST, *operands: ast.expr) -> Node:
            return Node(_OPERATORS[type(operator)], token.position, self._nodes(operands, level))

        match parsed:
            case ast.Name():
                if token.kind == "number" and len(token.text.replace(".", "")) > MOST_DIGITS:
                    raise FormulaError(TOO_MANY_DIGITS.format(most=MOST_DIGITS), token.position)
                return Node("number" if token.kind == "number" else "symbol", token.position, text=token.text)
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.node(operand, level + 1)
            case ast.UnaryOp(sign, operand):
                return joined(sign, operand)
            case ast.BinOp(left, operator, right):
                return joined(operator, left, right)
            case ast.BoolOp(connective, operands):
                return joined(connective, *operands)
            case ast.Compare(left, [comparison], [right]):
                return joined(comparison, left, right)
            case ast.Compare(left, comparisons, others):
                # `0 < x < 1`. Each side is one node used twice, so chains inside chains would double the work.
                if any(isinstance(inner, ast.Compare) for other in others[:-1] for inner in ast.walk(other)):
                    raise self._after(others[0]).error(UNEXPECTED)
                return Node("and", token.position, tuple(map(joined, comparisons, [left, *others], others)))
            case ast.Call(_, arguments):
                return self._call(token, arguments, level)
            case ast.Tuple(parts):
                raise self._stray_comma(parts)
        raise token.error(UNEXPECTED)

    def _nodes(self, parts: "tuple[ast.expr, ...] | list[ast.expr]", level: int) -> tuple[Node, ...]:
        return tuple(self.node(part, level + 1) for part in parts)

    def _call(self, token: _Token, arguments: list[ast.expr], level: int) -> Node:
        if token.text in _CLOSING:
            if len(arguments) > 1:
                raise self._stray_comma(arguments)
            return Node("brackets", token.position, self._nodes(arguments, level), token.text)
        least, most = FUNCTIONS[token.text]
        # `min(P, 0,1 * L)` would otherwise be read, in silence, as the least of three.
        if len(arguments) > least and (comma := self._decimal_comma(arguments)):
            raise comma.error(DECIMAL_COMMA)
        operands = self._nodes(arguments, level)
        if not least <= len(operands) <= most or (token.text == "sum" and operands[0].kind != "symbol"):
            raise FormulaError(ARGUMENTS.format(form=_FORMS.get(token.text, f"{token.text}(x)")), token.position)
        if token.text == "sum":
            return Node("sum", operands[0].position, operands[1:], operands[0].text)
        return Node(token.text, token.position, operands)

    def _stray_comma(self, parts: list[ast.expr]) -> FormulaError:
        comma = self._decimal_comma(parts)
        return comma.error(DECIMAL_COMMA) if comma else self._after(parts[0]).error(UNEXPECTED)

    def _decimal_comma(self, parts: list[ast.expr]) -> _Token | None:
        for part in parts[1:]:
            before, comma, after = self.tokens[part.col_offset // _WIDTH - 2 :][:3]
            touches = after.position == before.position + len(before.text) + 1
            if before.kind == after.kind == "number" and touches:
                return comma
        return None

    def _first(self, parsed: ast.expr) -> _Token:
        return self.tokens[parsed.col_offset // _WIDTH]

    def _after(self, parsed: ast.expr) -> _Token:
        return self.tokens[((parsed.end_col_offset or 1) - 1) // _WIDTH + 1]
