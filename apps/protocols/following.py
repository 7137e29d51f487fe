"""Decimals that remember where they came from, so that a calculation can be written out as a spreadsheet.

They exist only while `FOLLOWING` is set. Any other calculation pays nothing for them, and no stored result holds one.
"""

from collections.abc import Callable
from contextvars import ContextVar
from decimal import Decimal
from typing import Any

from msgspec import Struct

FOLLOWING = ContextVar("following", default=False)

_NEUTRAL = {"+": 0, "*": 1}


class Operation(Struct, frozen=True, eq=False):
    """Arithmetic between steps, such as adding up the sources. `sign` is one of `+ - * / ^`."""

    sign: str
    left: Decimal | int
    right: Decimal | int


def _remembered(sign: str, operation: Callable[[Any, Any], Any], *, reflected: bool = False) -> Any:
    def method(self: "Followed", other: Any) -> Any:
        number = operation(self, other)
        if number is NotImplemented:
            return number
        if type(other) in (Decimal, int) and other == _NEUTRAL.get(sign):
            return Followed.of(number, self.derivation)
        return Followed.of(number, Operation(sign, other, self) if reflected else Operation(sign, self, other))

    return method


class Followed(Decimal):
    """`derivation` is an input, an `Operation`, or the formula that gave it. Copies of a number share it."""

    derivation: object

    @staticmethod
    def of(number: Decimal, derivation: object) -> "Followed":
        followed = Decimal.__new__(Followed, number)
        followed.derivation = derivation
        return followed

    __add__ = _remembered("+", Decimal.__add__)
    __sub__ = _remembered("-", Decimal.__sub__)
    __mul__ = _remembered("*", Decimal.__mul__)
    __truediv__ = _remembered("/", Decimal.__truediv__)
    __pow__ = _remembered("^", Decimal.__pow__)
    __radd__ = _remembered("+", Decimal.__radd__, reflected=True)
    __rsub__ = _remembered("-", Decimal.__rsub__, reflected=True)
    __rmul__ = _remembered("*", Decimal.__rmul__, reflected=True)
    __rtruediv__ = _remembered("/", Decimal.__rtruediv__, reflected=True)
    __rpow__ = _remembered("^", Decimal.__rpow__, reflected=True)

    def __neg__(self) -> Decimal:
        return 0 - self

    def __abs__(self) -> Decimal:
        return -self if self < 0 else self
