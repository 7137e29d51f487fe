"""What Excel's number formats make of a number: a date, a time, a percentage, or a number with words."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Literal, NamedTuple

from apps.common.tabular.cells import PLAIN, NumberFormat, Stored
from apps.common.tabular.workbooks.book import Value, with_format

_DAY = 86_400
_ORIGIN, _ORIGIN_1904 = datetime.fromisoformat("1899-12-30"), datetime.fromisoformat("1904-01-01")
_LAST_DAY = (datetime.fromisoformat("9990-01-01") - _ORIGIN).days
_LONGEST_CODE = 255
# Quoted or escaped words, a currency, a duration, then what shows nothing: a colour, a condition, padding.
_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[(h+|m+|s+)\]|\[[^\]]*\]|[_*].|(General|.)', re.I | re.S)
_PLACEHOLDERS = re.compile(r"general|[#?0][#?0,. /]*(?:e[-+]0+)?|[@.]", re.I)


class Style(NamedTuple):
    kind: Literal["number", "percent", "date", "time", "duration"] = "number"
    number_format: NumberFormat = PLAIN


NUMBER = Style()
# The formats that Excel defines without listing them.
BUILT_IN = {
    **dict.fromkeys((5, 6, 7, 8, 42, 44), Style("number", NumberFormat("$"))),
    **dict.fromkeys((9, 10), Style("percent")),
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 37), *range(50, 59)), Style("date")),
    **dict.fromkeys((18, 19, 20, 21, 45, 47), Style("time")),
    46: Style("duration"),
}


def style_of(code: str) -> Style:
    """By the code's first section, which is that of positive numbers."""
    pieces, symbols = [""], ""
    for quoted, escaped, currency, elapsed, symbol in _PIECE.findall(code[:_LONGEST_CODE]):
        if elapsed:
            return Style("duration")
        if symbol == ";":
            break
        if symbol:
            symbols += symbol
            pieces[-1] += symbol
        else:
            pieces += [quoted or escaped or currency, ""]
    digits = re.sub(r"s[.,]0+", "s", symbols.lower())
    if not re.search("[#?0]|general", digits) and re.search("[dmyhs]", digits):
        return Style("time" if re.search("[hs]", digits) and not re.search("[dy]", digits) else "date")
    if "%" in symbols:
        return Style("percent")
    thousands = re.search(r"[#?0](,+)(?![#?0,])", symbols)
    words = "".join(piece if at % 2 else _without_digits(piece) for at, piece in enumerate(pieces))
    return Style("number", number_format(words, 1000 ** len(thousands[1]) if thousands else 1))


def number_format(words: str, scale: int) -> NumberFormat:
    """Spaces, signs and brackets alone say nothing."""
    words = " ".join(words[:_LONGEST_CODE].split())
    return NumberFormat(words if words.strip(" +-−(),.'’") else "", scale)


def _without_digits(symbols: str) -> str:
    return _PLACEHOLDERS.sub(" ", symbols)


def shown(number: float, style: Style, from_1904: bool) -> Value:
    if style.kind == "number":
        return with_format(number, style.number_format)
    if style.kind == "percent":
        return as_percent(number)
    if not 0 <= number < _LAST_DAY:
        return number
    seconds = round(number * _DAY)
    if style.kind == "duration" or number < 1 or (style.kind == "time" and number < 2):
        return as_time(seconds)
    return as_moment((_ORIGIN_1904 if from_1904 else _ORIGIN) + timedelta(seconds=seconds), number % 1 != 0)


def as_percent(number: float) -> str:
    return Stored(f"{Decimal(f'{number:.15g}').scaleb(2):f} %")


def as_time(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def as_moment(moment: datetime, timed: bool) -> str:
    return moment.isoformat(" ", "seconds") if timed else moment.date().isoformat()


def from_iso(text: str) -> str:
    """A date, or a date and a time, as both kinds of XML may write it."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return text
    return as_moment(moment + timedelta(milliseconds=500), moment.time() != datetime.min.time())
