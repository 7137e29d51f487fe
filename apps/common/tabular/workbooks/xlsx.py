"""Excel since 2007."""

import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from apps.common.tabular.cells import UNSAVED
from apps.common.tabular.workbooks.book import Book, BookSheet, Value
from apps.common.tabular.workbooks.formats import BUILT_IN, NUMBER, Style, from_iso, shown, style_of
from apps.common.tabular.workbooks.parts import Attributes, Part

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def read(archive: ZipFile, book: Book) -> Book:
    # Some programs write a part's name in another case, or with backslashes.
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    outline, texts = _Outline(book), _Texts(book)
    outline.read(archive, names["xl/_rels/workbook.xml.rels"])
    outline.read(archive, names["xl/workbook.xml"])
    for part, name in ((outline, "xl/styles.xml"), (texts, "xl/sharedstrings.xml")):
        if name in names:
            part.read(archive, names[name])
    for sheet, name in outline.sheets:
        _Cells(sheet, outline, texts.texts).read(archive, names.pop(name))
        folder, file = posixpath.split(name)
        links = _LinksToComments(book, folder)
        if part_name := names.get(f"{folder}/_rels/{file}.rels"):
            links.read(archive, part_name)
        if links.target in names:
            _Comments(sheet).read(archive, names.pop(links.target))
    return book


class _Outline(Part):
    """The workbook's sheets, and the styles of their cells. Chart sheets are left out."""

    def __init__(self, book: Book) -> None:
        super().__init__(book)
        self.links: dict[str, str] = {}
        self.sheets: list[tuple[BookSheet, str]] = []
        self.formats = dict(BUILT_IN)
        self.styles: list[Style] = []
        self.section, self.from_1904 = "", False
        self.font = -1
        self.struck_fonts: set[int] = set()
        self.struck_styles: set[int] = set()

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "Relationship" and attributes["Type"].endswith("/worksheet"):
            self.book.spend_on_text(attributes["Id"] + attributes["Target"])
            self.links[attributes["Id"]] = _part_name("xl", attributes["Target"])
        elif tag == "sheet":
            link = next((value for name, value in attributes.items() if name.endswith(":id")), "")
            if link in self.links:
                sheet = self.book.add_sheet(attributes["name"], attributes.get("state", "visible") != "visible")
                self.sheets.append((sheet, self.links[link]))
        elif tag == "workbookPr":
            self.from_1904 |= attributes.get("date1904") in _TRUE
        elif tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            self.section = tag
        elif (self.section, tag) == ("numFmts", "numFmt"):
            self.book.spend(100)
            self.formats[int(attributes["numFmtId"])] = style_of(attributes["formatCode"])
        elif (self.section, tag) == ("fonts", "font"):
            self.book.spend(1)
            self.font += 1
        elif (self.section, tag) == ("fonts", "strike") and attributes.get("val", "1") in _TRUE:
            self.struck_fonts.add(self.font)
        elif (self.section, tag) == ("cellXfs", "xf"):
            self.book.spend(1)
            if int(attributes.get("fontId", 0)) in self.struck_fonts:
                self.struck_styles.add(len(self.styles))
            self.styles.append(self.formats.get(int(attributes.get("numFmtId", 0)), NUMBER))


class _Texts(Part):
    """The texts that cells share. A text's runs are joined, without their phonetic guides."""

    def __init__(self, book: Book) -> None:
        super().__init__(book)
        self.texts: list[str] = []
        self.phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.phonetic |= tag == "rPh"
        self.listening = tag == "t" and not self.phonetic

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "si":
            self.book.spend_on_text(self.words)
            self.texts.append(_unescaped(self.words))
            self.words, self.phonetic = "", False


class _LinksToComments(Part):
    def __init__(self, book: Book, folder: str) -> None:
        super().__init__(book)
        self.folder, self.target = folder, ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if attributes.get("Type", "").endswith("/comments"):
            self.target = _part_name(self.folder, attributes["Target"])


class _Comments(Part):
    def __init__(self, sheet: BookSheet) -> None:
        super().__init__(sheet.book)
        self.sheet, self.address = sheet, ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.listening = tag == "t"
        if tag == "comment":
            self.address, self.words = attributes["ref"].partition(":")[0], ""

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "comment":
            # Excel puts a paragraph of its own before a comment that takes replies.
            self.sheet.comment(*_place(self.address), re.split(r"\n(?:Comment|Commentaire) ?:", self.words)[-1])


class _Cells(Part):
    def __init__(self, sheet: BookSheet, outline: _Outline, texts: list[str]) -> None:
        super().__init__(sheet.book)
        self.sheet, self.outline, self.texts = sheet, outline, texts
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.has_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.cell, self.words, self.has_formula = attributes, "", False
            if address := attributes.get("r"):
                self.row, self.column = _place(address)
            else:
                self.column += 1
        elif tag in ("v", "t"):
            self.listening = True
        elif tag == "is":
            self.words = ""
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if _is_hidden(attributes, "ht"):
                self.sheet.hide_rows(range(self.row, self.row + 1))
        elif tag == "f":
            self.has_formula = True
        elif tag == "col" and "min" in attributes and _is_hidden(attributes, "width"):
            self.sheet.hide_columns(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].replace("$", "").partition(":")
            (top, left), (bottom, right) = _place(first), _place(last or first)
            self.sheet.merge(range(top, bottom + 1), range(left, right + 1))
        elif tag in ("filters", "customFilters", "top10", "dynamicFilter", "colorFilter"):
            self.sheet.filtered = True

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "c" and (self.words or self.has_formula):
            self.sheet.put(self.row, self.column, self.value())
            if self.outline.struck_styles and int(self.cell.get("s") or 0) in self.outline.struck_styles:
                self.sheet.strike(self.row, self.column)

    def value(self) -> Value:
        kind, words = self.cell.get("t", "n"), self.words
        if kind in ("str", "inlineStr"):
            return _unescaped(words)
        if kind == "e":
            return words or "#N/A"
        if not words:
            return UNSAVED
        if kind == "s":
            return self.texts[int(words)]
        if kind == "b":
            return "TRUE" if words in _TRUE else "FALSE"
        if kind == "d":
            return from_iso(words)
        try:
            number = float(words)
        except ValueError:
            return words
        styles, index = self.outline.styles, int(self.cell.get("s") or 0)
        return shown(number, styles[index] if index < len(styles) else NUMBER, self.outline.from_1904)


def _part_name(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join(f"/{folder}", target))[1:].lower()


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in _TRUE or attributes.get(size) in ("0", "0.0")


def _unescaped(words: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), words) if "_x" in words else words


def _place(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]) - 1, _column_index(letters[:5])


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1
