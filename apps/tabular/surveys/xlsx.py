from collections.abc import Callable
from functools import lru_cache, partial
from zipfile import ZipFile

from apps.tabular.cells import UNSAVED
from apps.tabular.surveys import BUILT_IN_PERCENTS, Survey, is_percent_format, walk


def surveys(archive: ZipFile) -> dict[int, Callable[[], Survey]]:
    """By the sheet's position in the workbook. Chart sheets have none."""
    parts = {
        link["Id"]: link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}"
        for tag, link in _elements(archive, "xl/_rels/workbook.xml.rels")
        if tag == "Relationship" and link["Type"].endswith("/worksheet")
    }
    links = [
        next((value for name, value in sheet.items() if name.endswith(":id")), "")
        for tag, sheet in _elements(archive, "xl/workbook.xml")
        if tag == "sheet"
    ]
    styles = _percent_styles(archive)
    return {index: partial(_survey, archive, parts[link], styles) for index, link in enumerate(links) if link in parts}


def _elements(archive: ZipFile, name: str) -> list[tuple[str, dict[str, str]]]:
    found = []
    walk(archive.open(name), lambda tag, attributes: found.append((tag.rpartition(":")[2], attributes)))
    return found


def _percent_styles(archive: ZipFile) -> set[str]:
    formats, section = set(BUILT_IN_PERCENTS), ""
    styles: list[int] = []
    for tag, attributes in _elements(archive, "xl/styles.xml") if "xl/styles.xml" in archive.namelist() else ():
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt") and is_percent_format(attributes["formatCode"]):
            formats.add(int(attributes["numFmtId"]))
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(int(attributes.get("numFmtId", 0)))
    return {str(index) for index, number_format in enumerate(styles) if number_format in formats}


def _survey(archive: ZipFile, part: str, percent_styles: set[str]) -> Survey:
    cells = _Cells(percent_styles)
    walk(archive.open(part), cells.start, cells.end, cells.text)
    return cells.survey


class _Cells:
    def __init__(self, percent_styles: set[str]) -> None:
        self.survey, self.percent_styles = Survey(), percent_styles
        self.row = self.column = -1
        self.attributes: dict[str, str] = {}
        self.tag = self.value = ""
        self.has_formula = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.tag = tag = tag.rpartition(":")[2]
        if tag == "c":
            self.attributes, self.value, self.has_formula = attributes, "", False
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self.row, self.column = int(address[len(letters) :]) - 1, _column_index(letters)
            else:
                self.column += 1
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "f":
            self.has_formula = True

    def text(self, words: str) -> None:
        if self.tag in ("v", "t") and not self.value:
            self.value = words

    def end(self, tag: str) -> None:
        self.tag = ""
        if (tag != "c" and not tag.endswith(":c")) or not (self.value or self.has_formula):
            return
        self.survey.reach(self.row, self.column)
        kind = self.attributes.get("t")
        if kind == "e":
            self.survey.add_fault(self.row, self.column, self.value or "#N/A")
        elif not self.value and kind != "str":
            self.survey.add_fault(self.row, self.column, UNSAVED)
        elif self.attributes.get("s", "0") in self.percent_styles:
            self.survey.add_percent(self.row, self.column)


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()[:5]))) - 1
