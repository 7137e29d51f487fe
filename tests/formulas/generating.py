"""Seeded formulas, each with its value worked out apart from the product, in exact fractions."""

import operator
from fractions import Fraction

VALUES = {"a": Fraction(3, 2), "Q_s": Fraction(-4), "CO_{2,f}": Fraction(0), "year": Fraction(2030)}
ROWS = [
    {"Q": Fraction(2), "F": Fraction(1, 4)},
    {"Q": Fraction(0), "F": Fraction(1)},
    {"Q": Fraction(7), "F": Fraction(0)},
]

# By sign: how tightly it binds, and what it does.
_BINARY = {
    "or": (1, None),
    "and": (2, None),
    "<": (4, operator.lt),
    ">=": (4, operator.ge),
    "=": (4, operator.eq),
    "<>": (4, operator.ne),
    "+": (5, operator.add),
    "-": (5, operator.sub),
    "*": (6, operator.mul),
    "/": (6, operator.truediv),
}
_NOT, _NEGATIVE, _POWER, _ATOM = 3, 7, 8, 9
_PIECES = [
    *"+-*/^()[],<>=.%_{}!$\"'\\#;:@ \n\t\x00×−≥²ρé１٣",
    *["**", "//", "sum(", "if(", "min(", "ln(", "exp(", "and", "or", "not", "0", "1", "9e99", "0,5", "rows", "Q", "a"],
    *["lambda", "__import__", "a.b", "for", "in", ":=", "1e-99", "((((((((", "))))))))", "-----", "^99999"],
]


def formula(random, depth=4, in_row=False):
    """Its text with only the brackets that it needs, how tightly that binds, and its value from the symbols'."""

    def part(least=0, in_row=in_row):
        text, binding, value = formula(random, depth - 1, in_row)
        return (f"({text})" if binding < least else text), value

    kind = random.choice([*_BINARY, *"+-*/", "neg", "not", "^", "if", "min", "abs", "sum", "sum"]) if depth else "leaf"
    if kind == "leaf" or random.random() < 0.1:
        name = random.choice([*VALUES, "0.5", "2", "12.25", *(["Q", "F"] * 3 if in_row else [])])
        return name, _ATOM, lambda known: known[name] if name in known else Fraction(name)
    if kind in _BINARY:
        binding, operation = _BINARY[kind]
        (left, x), (right, y) = part(binding + (binding == 4)), part(binding + 1)
        if operation:
            return f"{left} {kind} {right}", binding, lambda known: Fraction(operation(x(known), y(known)))
        connect = all if kind == "and" else any
        return f"{left} {kind} {right}", binding, lambda known: Fraction(connect(each(known) for each in (x, y)))
    if kind == "sum":
        text, x = part(in_row=True)
        return f"sum(rows, {text})", _ATOM, lambda known: sum(x(known | row) for row in ROWS)
    if kind in ("if", "min"):
        (first, x), (second, y), (third, z) = part(), part(), part()
        if kind == "min":
            return f"min({first}, {second})", _ATOM, lambda known: min(x(known), y(known))
        return f"if({first}, {second}, {third})", _ATOM, lambda known: y(known) if x(known) else z(known)
    written, binding, least, operation = {
        "neg": ("-{}", _NEGATIVE, _NEGATIVE, operator.neg),
        "not": ("not {}", _NOT, _NOT, lambda number: Fraction(not number)),
        "^": ("{} ^ 2", _POWER, _ATOM, lambda number: number**2),
        "abs": ("abs({})", _ATOM, 0, abs),
    }[kind]
    text, x = part(least)
    return written.format(text), binding, lambda known: operation(x(known))


def garbled(random):
    """A sound formula with a few slips, or nothing but pieces."""
    text = formula(random, 3)[0] if random.random() < 0.8 else ""
    for _ in range(random.randint(1, 3 if text else 12)):
        at = random.randint(0, len(text))
        text = (
            text[:at]
            + random.choice(["", *_PIECES]) * random.choice([1, 1, 1, 1, 70])
            + text[at + random.randint(0, 2) :]
        )
    return text
