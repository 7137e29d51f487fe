"""Decimals written out, for files and for people."""

from decimal import ROUND_HALF_UP, Context, Decimal

# Wide enough that writing a number never rounds it by accident.
_WIDE = Context(prec=200, rounding=ROUND_HALF_UP)
_SMALL_AMOUNT_DIGITS = 3
_EXACT_DIGITS = 12
_ROUNDED_DIGITS = 8


def plain(number: Decimal) -> str:
    """Every digit, with no exponent and no trailing zero: the form that files and hashes use."""
    return "0" if number == 0 else format(number.normalize(_WIDE), "f")


def format_number(number: Decimal | int, language: str, places: int | None = None) -> str:
    """Group the digits as the language does.

    With `places`, show that many decimals, and more where a small amount would look like zero.
    Without, show every digit up to twelve; a longer number is cut to eight digits, or three decimals.
    """
    value = Decimal(number)
    if places is None:
        is_short = len(value.normalize(_WIDE).as_tuple().digits) <= _EXACT_DIGITS
        digits = plain(value if is_short else _rounded(value, max(_ROUNDED_DIGITS - 1 - value.adjusted(), 3)))
    elif value != 0 and abs(value) < Decimal(1).scaleb(-places):
        digits = plain(_rounded(value, _SMALL_AMOUNT_DIGITS - 1 - value.adjusted()))
    else:
        digits = format(_rounded(value or Decimal(0), places), "f")
    grouped = format(Decimal(digits), ",f").replace("-", "\N{MINUS SIGN}")
    if language.startswith("en"):
        return grouped
    return grouped.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")


def _rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), context=_WIDE)
