"""The temperature to which a file says that its volumes of gas are corrected."""

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.inquiry import Inquiry

_DEGREES = r"(?:°|º|deg(?:r[eé]e?s?)?\.?)"
_STANDARD = deferred(
    rf"(?i)(?<![-−0-9.,])(?:(0|15|15[.,][56][0-9]?|20|25)(?:[.,]0+)? ?{_DEGREES}? ?(c)(?:elsius)?"
    rf"|(32|59|60|68|77)(?:[.,]0+)? ?{_DEGREES}? ?(f)(?:ahrenheit)?)\b"
)
_SCALE = deferred(r"° ?[CF]\b")


def stated_temperatures(inquiry: Inquiry, name: str) -> list[str]:
    """Such as "15 °C": from a header, a title, a note, or a column that holds nothing else."""
    layout = inquiry.layout
    lines = [*layout.lines(inquiry.columns[name]), *layout.lines_above, *inquiry.lines_below]
    for index in inquiry.unused() if inquiry.wanted.fuel else ():
        if vocabulary.REFERENCE.search(words := layout.words(index)) and len(cells := {*layout.samples(index)}) == 1:
            lines.append(" ".join([words, *cells, *_SCALE.findall(layout.titles[index])]))
    found = {
        f"{(celsius or fahrenheit).replace(',', '.')} °{(c or f).upper()}"
        for line in lines
        if ("@" in line or vocabulary.AT_CONDITIONS.search(fold(line))) and not vocabulary.WEATHER.search(fold(line))
        for celsius, c, fahrenheit, f in _STANDARD.findall(line)
    }
    return sorted(found)


def temperature_in(unit: str) -> str:
    found = _STANDARD.search(unit)
    return f"{found[1] or found[3]} °{(found[2] or found[4]).upper()}" if found else ""
