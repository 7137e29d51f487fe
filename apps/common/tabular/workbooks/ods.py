"""OpenDocument spreadsheets."""

import re
from zipfile import ZipFile

from apps.common.tabular.cells import PLAIN, UNSAVED, NumberFormat, fault_of
from apps.common.tabular.limits import MOST_COLUMNS
from apps.common.tabular.workbooks.book import Book, BookSheet, Value, with_format
from apps.common.tabular.workbooks.formats import as_percent, as_time, from_iso, number_format
from apps.common.tabular.workbooks.parts import Attributes, Part

_MOST_PIECES = 50
_CELLS = ("table-cell", "covered-table-cell")
_NUMBER_STYLES = ("number-style", "currency-style")
_DURATION = re.compile(r"PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
# What floats over a cell has text of its own.
_FLOATING = ("annotation", "frame", "custom-shape", "g", "shapes", "dde-links", "tracked-changes")


def is_encrypted(archive: ZipFile) -> bool:
    if "META-INF/manifest.xml" not in archive.namelist():
        return False
    with archive.open("META-INF/manifest.xml") as manifest:
        return b"encryption-data" in manifest.read(100_000)


def read(archive: ZipFile, book: Book) -> Book:
    styles = _Styles(book)
    if "styles.xml" in archive.namelist():
        styles.read(archive, "styles.xml")
    _Content(book, styles).read(archive, "content.xml")
    return book


class _Styles(Part):
    """Number formats by name, and the style that each other style takes its format from."""

    def __init__(self, book: Book) -> None:
        super().__init__(book)
        self.formats: dict[str, NumberFormat] = {}
        self.inherited: dict[str, str] = {}
        self.hidden_sheets: set[str] = set()
        self.struck: set[str] = set()
        self.name, self.scale = "", 1

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "style" or tag in _NUMBER_STYLES:
            self.name, self.words, self.scale = attributes.get("style:name", ""), "", 1
            source = attributes.get("style:data-style-name") or attributes.get("style:parent-style-name", "")
            self.book.spend_on_text((self.name + source) * 4)
            self.inherited[self.name] = source
        elif tag == "number":
            self.words = self.words[:1000] + " "
            self.scale = max(round(float(attributes.get("number:display-factor", 1))), 1)
        elif tag == "map" and attributes.get("style:condition") in ("value()>=0", "value()>0"):
            # The style itself is then that of negative numbers.
            positive = self.formats.get(attributes.get("style:apply-style-name", ""), PLAIN)
            self.words, self.scale = positive
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_sheets.add(self.name)
        elif tag == "text-properties" and attributes.get("style:text-line-through-style", "none") != "none":
            self.struck.add(self.name)
        self.listening = tag in ("text", "currency-symbol")

    def end(self, tag: str) -> None:
        self.listening = False
        if tag in _NUMBER_STYLES:
            self.book.spend(100)
            self.formats[self.name] = number_format(self.words, self.scale)

    def format_of(self, name: str) -> NumberFormat:
        for _ in range(10):
            if not name or name in self.formats:
                break
            name = self.inherited.get(name, "")
        return self.formats.get(name, PLAIN)


class _Content(Part):
    """Rows, columns and cells each stand for a run of like ones."""

    def __init__(self, book: Book, styles: _Styles) -> None:
        super().__init__(book)
        self.styles, self.in_body, self.floating, self.paragraphs = styles, False, 0, 0
        self.rows = self.columns = range(0)
        self.cell: Attributes = {}
        self.row_style = ""
        # The comment being read, if any.
        self.comment: list[str] | None = None
        self.column_styles: list[str] = []

    @property
    def sheet(self) -> BookSheet:
        return self.book.sheets[-1]

    def hear(self, words: str) -> None:
        if not self.in_body:
            self.styles.hear(words)
        elif not self.floating:
            super().hear(words)
        elif self.comment and len(self.comment) < _MOST_PIECES:
            self.comment.append(words)

    def start(self, tag: str, attributes: Attributes) -> None:
        if not self.in_body:
            self.in_body = tag == "spreadsheet"
            self.styles.start(tag, attributes)
        elif self.floating or tag in _FLOATING:
            self.floating += 1
            if tag == "annotation" and self.floating == 1:
                self.comment = []
            elif tag == "p" and self.comment is not None and len(self.comment) < _MOST_PIECES:
                self.comment.append(" ")
        elif tag in _CELLS:
            self.cell, self.words, self.paragraphs = attributes, "", 0
            self.columns = _next(self.columns, attributes.get("table:number-columns-repeated"))
        elif tag == "p":
            self.listening = True
            self.hear("\n" if self.paragraphs else "")
            self.paragraphs += 1
        elif tag in ("s", "tab", "line-break"):
            self.hear(" " * min(int(attributes.get("text:c", 1)), 1000) if tag != "line-break" else "\n")
        elif tag == "table-row":
            self.start_rows(attributes)
        elif tag == "table-column":
            self.start_columns(attributes)
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.styles.hidden_sheets
            self.book.add_sheet(attributes.get("table:name", ""), hidden)
            self.rows, self.columns, self.column_styles = range(0), range(0), []

    def start_rows(self, attributes: Attributes) -> None:
        self.rows, self.columns = _next(self.rows, attributes.get("table:number-rows-repeated")), range(0)
        self.row_style = attributes.get("table:default-cell-style-name", "")
        if (visibility := attributes.get("table:visibility", "visible")) != "visible":
            self.sheet.hide_rows(self.rows)
            self.sheet.filtered |= visibility == "filter"

    def start_columns(self, attributes: Attributes) -> None:
        self.columns = _next(self.columns, attributes.get("table:number-columns-repeated"))
        style = attributes.get("table:default-cell-style-name", "")[:200]
        self.column_styles += [style] * (min(self.columns.stop, MOST_COLUMNS) - len(self.column_styles))
        if attributes.get("table:visibility", "visible") != "visible":
            self.sheet.hide_columns(self.columns)

    def end(self, tag: str) -> None:
        if not self.in_body:
            self.styles.end(tag)
        elif self.floating:
            self.floating -= 1
            if not self.floating and self.comment is not None:
                self.sheet.comment(self.rows.start, self.columns.start, "".join(self.comment))
                self.comment = None
        elif tag == "p":
            self.listening = False
        elif tag in _CELLS:
            self.end_cells()

    def end_cells(self) -> None:
        top, left = self.rows.start, self.columns.start
        tall, wide = (int(self.cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if tall * wide > 1:
            self.sheet.merge(range(top, top + tall), range(left, left + wide))
        if (value := self.value()) == "":
            return
        for column in self.columns:
            style = self.style_in(column)
            formatted = with_format(value, self.styles.format_of(style)) if isinstance(value, float) else value
            for row in self.rows:
                self.sheet.put(row, column, formatted)
                if style in self.styles.struck:
                    self.sheet.strike(row, column)

    def style_in(self, column: int) -> str:
        by_column = self.column_styles[column] if column < len(self.column_styles) else ""
        return self.cell.get("table:style-name") or self.row_style or by_column

    def value(self) -> Value:
        cell, words = self.cell, self.words
        kind, formula = cell.get("office:value-type"), cell.get("table:formula")
        if cell.get("calcext:value-type") == "error" or (formula and fault_of(words)):
            return words.strip() if fault_of(words) else "#N/A"
        if kind in ("float", "currency", "percentage"):
            number = float(cell["office:value"])
            return as_percent(number) if kind == "percentage" else number
        if kind == "date":
            return from_iso(cell["office:date-value"])
        if kind == "time" and (parts := _DURATION.fullmatch(cell["office:time-value"])):
            return as_time(round(int(parts[1]) * 3600 + int(parts[2]) * 60 + float(parts[3])))
        if kind == "boolean":
            return cell["office:boolean-value"].upper()
        # LibreOffice gives no type either to a formula whose result is the empty text.
        if formula and not kind and '""' not in formula:
            return UNSAVED
        return cell.get("office:string-value") or words


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + max(int(repeats or 1), 1))
