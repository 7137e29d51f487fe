"""Numbers that know what they are, and the equations that they enter."""

from dataclasses import dataclass
from decimal import Context, Decimal

import msgspec

from apps.common.text import Text

ARITHMETIC = Context(prec=34)
ZERO = Decimal(0)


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
        value = super().__new__(cls, number)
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


@dataclass(frozen=True)
class Equation:
    r"""`formula` is LaTeX in which words need no markup: `CO_2 = \frac{Q_s × R × 44}{MM_s}`.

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
