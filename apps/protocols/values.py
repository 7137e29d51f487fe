"""Numbers that know what they are, and the equations that they enter."""

from dataclasses import dataclass, replace
from decimal import Context, Decimal

import msgspec

from apps.common.text import Text
from apps.protocols.following import Followed
from apps.protocols.formulas import Formula, parse, symbol_latex
from apps.protocols.formulas.replacement import replacement_for

ARITHMETIC = Context(prec=34)
ZERO = Decimal(0)
# In place of a unit: the number names a year, and is printed without a thousands separator.
CALENDAR_YEAR = "YYYY"


class Interpretation(msgspec.Struct, frozen=True):
    """How the project reads an unclear passage. A doubtful one also gives a warning wherever it is used."""

    passage: str
    text: Text
    doubtful: bool = False


class Value(Decimal):
    """A decimal with the words that a trace needs. Arithmetic on it gives a plain decimal."""

    __slots__ = ("interpretations", "label", "origin", "symbol", "unit")
    symbol: str
    label: Text
    unit: str
    origin: Text | None
    interpretations: tuple[Interpretation, ...]

    def __new__(
        cls,
        number: Decimal | int,
        symbol: str,
        label: Text,
        unit: str = "",
        origin: Text | None = None,
        interpretations: tuple[Interpretation, ...] = (),
    ) -> "Value":
        """A value with an `origin` is a factor, and is listed among the factors used (section 6.2 (7))."""
        if isinstance(number, Followed):
            value: Value = Decimal.__new__(_FollowedValue, number)
            value.derivation = number.derivation  # type: ignore[attr-defined]
        else:
            value = Decimal.__new__(cls, number)
        value.symbol, value.label, value.unit, value.origin, value.interpretations = (
            symbol,
            label,
            unit,
            origin,
            interpretations,
        )
        return value

    def called(self, symbol: str, label: Text | None = None) -> "Value":
        return Value(self, symbol, label or self.label, self.unit, self.origin, self.interpretations)


class _FollowedValue(Followed, Value):
    pass


def bare(number: Decimal) -> Decimal:
    """Without a value's words, as a result holds it. Unlike `Decimal(number)`, it can still be followed."""
    return Followed.of(number, number.derivation) if isinstance(number, Followed) else Decimal(number)


@dataclass(frozen=True)
class Equation:
    """`formula` is the result's symbol, then what gives it: `CO_2 = Q_s * R * 44 / MM_s`. See docs/formulas.md.

    `number` is the regulation's, or empty for arithmetic that it describes in words.
    """

    number: str
    citation: str
    title: Text
    formula: str
    unit: str = "t"
    interpretations: tuple[Interpretation, ...] = ()

    @property
    def symbol(self) -> str:
        return self.formula.partition("=")[0].strip()

    @property
    def expression(self) -> str:
        return self.formula.partition("=")[2].strip()

    @property
    def parsed(self) -> Formula:
        return parse(self.expression)

    @property
    def latex(self) -> str:
        return f"{symbol_latex(self.symbol)} = {self.parsed.latex}"

    def amended(self, expression: str, citation: str) -> "Equation":
        """Raises `FormulaError` unless `expression` is a formula in this equation's own symbols."""
        expression = replacement_for(self.number, self.expression, expression)
        return replace(self, formula=f"{self.symbol} = {expression}", citation=f"{self.citation}; {citation}")
