"""Characters that a PDF cannot show. Each is written as its Unicode number, so that none is lost."""

import logging
import re
import unicodedata
from collections.abc import Set

import weasyprint

# Word writes its bullet as a private character of the Symbol font.
_EQUIVALENTS = {"\uf0b7": "•"}
_KEPT = "\N{SOFT HYPHEN}"
# Controls, private and unassigned characters have no shape. A mark that joins no letter would be read aloud wrongly.
_SHAPELESS = ("C", "M", "Zl", "Zp")
_UNUSUAL = re.compile(r"[^\t\n\r\x20-\x7e]")

# WeasyPrint warns of each occurrence of a character that it lacks, and those never reach the final document.
logging.getLogger("weasyprint").addFilter(lambda record: not str(record.msg).startswith(".notdef"))


def printable(html: str, lacking: Set[str] = frozenset()) -> tuple[str, bool]:
    """The text to print, and whether it holds a number in place of a character."""
    html = unicodedata.normalize("NFC", html)
    found = set(_UNUSUAL.findall(html))
    numbered = {
        character: f"[U+{ord(character):04X}]"
        for character in found - {*_EQUIVALENTS, *_KEPT}
        if character in lacking or unicodedata.category(character).startswith(_SHAPELESS)
    }
    for character, replacement in (_EQUIVALENTS | numbered).items():
        html = html.replace(character, replacement)
    return html, bool(numbered)


def lacking_in(document: weasyprint.Document) -> set[str]:
    """Once the document is written: what no font had, or had only as a picture, which PDF/A may refuse."""
    lacking: set[str] = set()
    for font in document.fonts.values():
        lacking.update(map(chr, font.missing))
        if font.png or font.svg or font.colr or font.bitmap:
            lacking.update(*font.to_unicode.values())
    return lacking
