"""Widths for a table's columns, estimated from its text.

WeasyPrint would find them by laying out every cell three times, which is a fifth of a PDF's cost.
"""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement

# In ems of the font that print.css gives to tables.
_TABLE, _PADDING = 60.0, 1.1
# A longer word, such as a hash, is cut.
_LONGEST_WORD, _LONGEST_NUMBER = 13.0, 18.0
_NARROW, _WIDE = "fijlrtI.,:;'’()[]/-\N{NO-BREAK SPACE} ", "mwMW%@—"
_BREAK = re.compile(r"[ \n]+")


def set_widths(table: Element) -> None:
    """Each column gets its longest word, then a share of the rest. The font shrinks if even those do not fit."""
    least, most = _needs(table)
    spare, wanted = _TABLE - sum(least), sum(most) - sum(least)
    if spare <= 0:
        widths = least
        table.set("style", f"font-size: {8 * _TABLE / sum(least):.1f}pt")
    elif wanted <= spare:
        widths = most
    else:
        # By the square root, so that one column of sentences does not squeeze all the others.
        claims = [(high - low) ** 0.5 for low, high in zip(least, most, strict=True)]
        widths = [
            min(low + spare * claim / sum(claims), high) for low, high, claim in zip(least, most, claims, strict=True)
        ]
        widths[claims.index(max(claims))] += _TABLE - sum(widths)
    group = Element("colgroup")
    for width in widths:
        SubElement(group, "col", style=f"width: {100 * width / sum(widths):.1f}%")
    table.insert(0, group)


def _needs(table: Element) -> tuple[list[float], list[float]]:
    """Each column's width with every word on a line of its own, and with no line broken."""
    least: list[float] = []
    most: list[float] = []
    head = set(table.iterfind("thead/tr"))
    for row in table.iter("tr"):
        if any(cell.get("colspan") for cell in row):
            continue
        for index, cell in enumerate(row):
            is_number = cell.tag == "td" and "numeric" in cell.get("class", "")
            low, high = _measure("".join(cell.itertext()).strip(), is_number)
            if row in head:
                # A heading may take a few lines once, where a cell would take them in every row.
                high = max(low, high / 2)
            if index == len(least):
                least.append(low)
                most.append(high)
            least[index], most[index] = max(least[index], low), max(most[index], high)
    return least, most


@lru_cache(maxsize=4096)
def _measure(text: str, is_number: bool) -> tuple[float, float]:
    words = [_width(word) for word in _BREAK.split(text[:300])]
    whole = sum(words) + _width(" ") * (len(words) - 1)
    unbroken = min(whole, _LONGEST_NUMBER) if is_number else min(max(words), _LONGEST_WORD)
    return unbroken + _PADDING, whole + _PADDING


def _width(word: str) -> float:
    """Liberation Sans, bold, rounded up."""
    return sum(0.36 if each in _NARROW else 0.95 if each in _WIDE else 0.76 if each.isupper() else 0.6 for each in word)
