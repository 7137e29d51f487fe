"""Numbers as people type them."""

import re
from decimal import Decimal, InvalidOperation
from typing import Literal

from apps.common.patterns import deferred
from apps.common.text import Text, TextError

DecimalMark = Literal[",", "."]

LARGEST = Decimal("1e15")
MOST_DECIMALS = 30
MOST_DIGITS = 34
_LONGEST_TEXT = 100

_SPACES = deferred(r"[\s'’]+")
_AMOUNT = deferred(r"([+-]?[.,]?[0-9](?:[0-9., ]*[0-9])?(?:\.(?![0-9]))?)(?:[eE]([+-]?[0-9]{1,4}))? ?(.*)")
# As accounts write a credit: (20), 20-, 20 CR or - 20.
_CREDIT = deferred(r"\( ?([0-9][^()]*)\) ?([^\W\d].*)?|([0-9][0-9., ]*?) ?(?:-|CR\.?)|[-–] ?([0-9].*)", re.IGNORECASE)
# A unit that begins with a power of ten, which no group of three digits could be.
_MULTIPLE = deferred(r"(?<=[0-9]) ((?:10[²³⁶⁹]|10\^[2369]|1000) ?[^\W\d][^()]*)$")
_READS_AS_DIGITS = deferred(r"['’.,]*[0-9]")
_GROUPED = {mark: deferred(rf"[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+") for mark in ",. "}
_SPACED_DECIMALS = deferred(r"(?:[0-9]{3} )*[0-9]+")

NOT_A_NUMBER = Text("“{text}” is not a number.", "« {text} » n’est pas un nombre.")
AMBIGUOUS = Text(
    "“{text}” is ambiguous: the comma may mark decimals or thousands. Write {decimal} or {whole}.",
    "« {text} » est ambigu : la virgule peut marquer les décimales ou les milliers. Écrivez {decimal} ou {whole}.",
)
TOO_LARGE = Text("“{text}” is too large: the limit is 10¹⁵.", "« {text} » est trop grand : la limite est 10¹⁵.")
TOO_PRECISE = Text(
    "“{text}” has too many digits: the limit is 34, of which 30 decimals.",
    "« {text} » compte trop de chiffres : la limite est de 34, dont 30 décimales.",
)


class AmbiguousNumberError(TextError):
    """A number such as `1,234`, where nothing says what the comma means."""


def read_amount(text: str, decimal_mark: DecimalMark | None = None) -> tuple[Decimal, str]:
    """Split `1 250,5 L` into its number and its unit, which may be empty.

    `decimal_mark` is what the language or the column says. It settles `1,234` and nothing else:
    a single point always marks decimals.
    """
    shown = _shortened(text)
    tidy = _SPACES.sub(" ", text).strip().replace("\N{MINUS SIGN}", "-")
    if len(tidy) <= _LONGEST_TEXT and (credit := _CREDIT.fullmatch(tidy)):
        tidy = "-" + " ".join(filter(None, credit.groups())).strip()
    match = _AMOUNT.fullmatch(_MULTIPLE.sub(r" (\1)", tidy)) if len(tidy) <= _LONGEST_TEXT else None
    if match is None:
        raise TextError(NOT_A_NUMBER.format(text=shown))
    digits, exponent, unit = match.groups()
    sign = "-" if digits.startswith("-") else ""
    try:
        number = Decimal(f"{sign}{_ungrouped(digits.lstrip('+-'), decimal_mark, shown)}e{exponent or 0}")
    except InvalidOperation:
        raise TextError(NOT_A_NUMBER.format(text=shown)) from None
    return check_size(number, shown), unit[1:-1].strip() if unit.startswith("(") and unit.endswith(")") else unit


def with_unit(number: Decimal | str, unit: str) -> str:
    """What `read_amount` splits again. Brackets keep a unit such as `1000 m3` from running into the digits."""
    digits, unit = f"{number:f}" if isinstance(number, Decimal) else number, unit.strip()
    return f"{digits} ({unit})" if _READS_AS_DIGITS.match(unit) else f"{digits} {unit}".strip()


def read_number(text: str, decimal_mark: DecimalMark | None = None) -> Decimal:
    number, unit = read_amount(text, decimal_mark)
    if unit:
        raise TextError(NOT_A_NUMBER.format(text=_shortened(text)))
    return number


def check_size(number: Decimal, shown: str = "") -> Decimal:
    """Refuse what no measurement could be, before it costs time or memory."""
    shown = shown or _shortened(str(number))
    _, digits, exponent = number.as_tuple()
    if not isinstance(exponent, int):
        raise TextError(NOT_A_NUMBER.format(text=shown))
    if number.is_zero():
        return Decimal(0)
    if number.copy_abs() > LARGEST:
        raise TextError(TOO_LARGE.format(text=shown))
    if exponent < -MOST_DECIMALS or len(digits) > MOST_DIGITS:
        raise TextError(TOO_PRECISE.format(text=shown))
    return number


def _ungrouped(digits: str, decimal_mark: DecimalMark | None, shown: str) -> str:
    """The digits with a point for decimals and nothing between the thousands."""
    if digits.count(",") == 1 and _GROUPED[","].fullmatch(digits):
        as_decimal, as_whole = digits.replace(",", "."), digits.replace(",", "")
        if decimal_mark is None:
            raise AmbiguousNumberError(AMBIGUOUS.format(text=shown, decimal=as_decimal, whole=as_whole))
        return as_decimal if decimal_mark == "," else as_whole
    last = max(digits.rfind(","), digits.rfind("."))
    has_decimals = last >= 0 and digits.count(digits[last]) == 1
    whole, decimals = (digits[:last], digits[last + 1 :]) if has_decimals else (digits, "")
    well_grouped = not whole or whole.isdigit() or any(pattern.fullmatch(whole) for pattern in _GROUPED.values())
    if not well_grouped or (decimals and not _SPACED_DECIMALS.fullmatch(decimals)):
        raise InvalidOperation
    return f"{re.sub('[,. ]', '', whole) or 0}.{decimals.replace(' ', '')}"


def _shortened(text: str) -> str:
    text = text.strip()
    return text if len(text) <= 40 else f"{text[:40]}…"
