"""Formulas as MathML.

latex2mathml gives the structure. It would set each letter of a word apart, so words and numbers go through it as
numbered placeholders, which also keeps whatever a person typed out of its reach.
"""

import re
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from django.utils.html import format_html
from django.utils.safestring import SafeString
from latex2mathml.converter import convert_to_element

_TOKEN = re.compile(
    r"\\(?:text|mathrm|operatorname)\{(?P<phrase>[^{}]*)\}"
    r"|(?P<syntax>\\(?:left|right)\s*(?:\\[{}]|[()\[\]|.])|\\(?:begin|end)\{\w+\}|\\[a-zA-Z]+|\\.|[{}_^\s])"
    r"|(?P<number>[0-9]+(?:\.[0-9]+)?)"
    r"|(?P<word>[^\W\d_][^\W_]*(?:[’'][^\W\d_]+)?)"
    r"|(?P<sign>.)"
)
_KEPT_ATTRIBUTES = ("stretchy", "fence", "form", "width", "accent")
_BREAKS_BEFORE = ("=", "+", "−", "×", "≤", "≥")
_WIDEST_ON_A_PHONE = 26
_IN_FRENCH = {"if": "si", " and ": " et ", " or ": " ou ", "not ": "non ", "year": "année"}


@lru_cache(maxsize=4096)
def mathml(formula: str, language: str) -> SafeString:
    """An equation comes in pieces, cut before its operators, because browsers do not wrap mathematics."""
    try:
        row = _parsed(formula, language)
    except Exception:  # The converter's errors have no common base.
        return format_html("{}", formula)
    if not any(child.text == "=" for child in row):
        return SafeString(f"<math>{_markup(row)}</math>")
    pieces = _pieces(row)
    scrolls = ' tabindex="0"' if any(_width(piece) > _WIDEST_ON_A_PHONE for piece in pieces) else ""
    maths = " ".join(f'<math displaystyle="true">{_markup(piece)}</math>' for piece in pieces)
    return SafeString(f'<span class="formula"{scrolls}>{maths}</span>')


def _parsed(formula: str, language: str) -> Element:
    leaves: list[Element] = []

    def set_aside(token: re.Match[str]) -> str:
        if token["syntax"]:
            return token["syntax"]
        leaves.append(_leaf(token, language))
        return rf"\text{{{len(leaves) - 1}}}"

    row = convert_to_element(_TOKEN.sub(set_aside, formula))[0]
    for element in row.iter():
        if element.tag == "mtext" and (element.text or "").isdigit():
            leaf = leaves[int(element.text or 0)]
            element.tag, element.text, element.attrib = leaf.tag, leaf.text, leaf.attrib
        else:
            element.text = unescape(element.text or "")
            element.attrib = {name: value for name, value in element.items() if name in _KEPT_ATTRIBUTES}
    for element in list(row.iter()):
        _refine(element)
    return row


def _leaf(token: re.Match[str], language: str) -> Element:
    if token["number"]:
        leaf, text = Element("mn"), token["number"].replace(".", "," if language == "fr" else ".")
    elif token["sign"]:
        leaf, text = Element("mo", stretchy="false"), {"-": "−", "*": "×"}.get(token["sign"], token["sign"])
        if text in "()[]/|⌈⌉":
            leaf.set("class", "tight")
    else:
        text = token["word"] or token["phrase"]
        text = (_IN_FRENCH.get(text, text) if language == "fr" else text).replace(" ", "\N{NO-BREAK SPACE}")
        leaf = Element("mi", mathvariant="normal") if text.isupper() and len(text) == 1 else Element("mi")
    leaf.text = text
    return leaf


def _refine(element: Element) -> None:
    """Limits go under and over a sum, and two words in a row stay two words."""
    if element.tag in ("msub", "msubsup") and element[0].text in ("∑", "∏"):
        element.tag = "munder" if element.tag == "msub" else "munderover"
    if element.tag == "mrow":
        _stretch_brackets(element)
        for index in range(len(element) - 1, 0, -1):
            if element[index].tag == "mi" and element[index - 1].tag in ("mi", "mn"):
                element.insert(index, Element("mspace", width="0.2em"))


def _stretch_brackets(row: Element) -> None:
    """Brackets around a fraction are as tall as it is."""
    opened: list[Element] = []
    for child in list(row):
        if child.text in ("(", "[") and child.get("stretchy") == "false":
            opened.append(child)
        elif child.text in (")", "]") and child.get("stretchy") == "false" and opened:
            span = slice(list(row).index(opened.pop()), list(row).index(child) + 1)
            group = Element("mrow")
            group.extend(row[span])
            if group.find(".//mfrac") is not None:
                group[0].attrib["stretchy"] = group[-1].attrib["stretchy"] = "true"
                row[span] = [group]


def _pieces(row: Element) -> list[Element]:
    pieces, depth = [Element("mrow")], 0
    for child in _opened(row):
        follows_operand = len(pieces[-1]) and (pieces[-1][-1].tag != "mo" or pieces[-1][-1].text in (")", "]"))
        if child.text in _BREAKS_BEFORE and follows_operand and (not depth or _width(pieces[-1]) > 10):
            child.set("form", "infix")
            pieces.append(Element("mrow"))
        depth += (child.text in ("(", "[")) - (child.text in (")", "]"))
        pieces[-1].append(child)
    return pieces


def _opened(row: Element) -> list[Element]:
    """The row's children, with those of any bracket too wide to stay in one piece."""
    children: list[Element] = []
    for child in row:
        children += _opened(child) if child.tag == "mrow" and _width(child) > _WIDEST_ON_A_PHONE else [child]
    return children


def _width(element: Element) -> int:
    """Roughly, in characters."""
    widths = [_width(child) for child in element] or [len(element.text or "") + (element.tag == "mo")]
    return max(widths) if element.tag in ("mfrac", "munder", "munderover") else sum(widths)


def _markup(element: Element) -> str:
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in element.items())
    content = escape(element.text or "") + "".join(map(_markup, element))
    return f"<{element.tag}{attributes}>{content}</{element.tag}>"
