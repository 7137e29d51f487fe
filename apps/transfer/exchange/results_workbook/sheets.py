"""Sheets held in memory, so that a cell can be referred to before its formula is known."""

import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import takewhile
from textwrap import wrap
from typing import Any

from apps.common.tabular.cells import FORMULA_START, column_letters
from apps.common.text import Text
from apps.protocols.values import CALENDAR_YEAR

Shown = str | Text | Decimal | int | None

_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "heading": {"bold": True, "bottom": 1},
    "band": {"bold": True, "bg_color": "#DDE5EE"},
    "strong": {"bold": True},
    "quiet": {"font_color": "#555555"},
    "changeable": {"bg_color": "#FFF5CC", "font_color": "#0B3FA8"},
}
_LONGEST_TEXT = 32_767
_MOST_LINES, _POINTS_A_LINE = 12, 15


class Cell:
    """Only `formula`, which is never made of anyone's text, is written as a formula. `uses` are its references."""

    __slots__ = ("column", "formula", "is_year", "row", "sheet", "style", "uses", "value")

    def __init__(self, sheet: "Sheet", row: int, column: int, value: Shown, style: str) -> None:
        self.sheet, self.row, self.column, self.value, self.style = sheet, row, column, value, style
        self.formula = ""
        self.is_year = getattr(value, "unit", "") == CALENDAR_YEAR
        self.uses: list[Cell] = []

    @property
    def is_wrapped(self) -> bool:
        return self.style == "heading" or self.column in self.sheet.wrapped

    @property
    def is_over_numbers(self) -> bool:
        """It holds a number, or heads a column of them."""
        if self.style != "heading":
            return isinstance(self.value, Decimal | int)
        rows = takewhile(lambda row: row or not self.row, self.sheet.rows[self.row : self.row + 20])
        return any(isinstance(row[self.column].value, Decimal | int) for row in rows if self.column < len(row))

    def address(self, seen_from: "Sheet") -> str:
        place = f"{column_letters(self.column)}{self.row + 1}"
        return place if seen_from is self.sheet else f"'{self.sheet.title}'!{place}"


class Sheet:
    """`title` is the product's own words, with no quotation mark. `wrapped` columns hold sentences."""

    def __init__(self, title: Text | str, widths: Sequence[int], wrapped: Sequence[int] = ()) -> None:
        self.title, self.widths, self.wrapped = str(title), widths, wrapped
        self.rows: list[list[Cell]] = []

    def width(self, column: int) -> int:
        return self.widths[min(column, len(self.widths) - 1)]

    def add(self, values: Iterable[Shown], style: str = "") -> list[Cell]:
        self.rows.append([Cell(self, len(self.rows), column, value, style) for column, value in enumerate(values)])
        return self.rows[-1]


def to_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """Each formula comes with its value, for the programs that show a workbook without calculating it."""
    from xlsxwriter import Workbook

    output = io.BytesIO()
    book, formats = Workbook(output, {"in_memory": True}), dict[tuple[object, ...], Any]()

    def format_of(cell: Cell, text: str | None) -> Any:
        # Without the quote prefix, editing the cell would turn its text into a formula.
        quoted, side = bool(text and FORMULA_START.match(text)), "right" if cell.is_over_numbers else "left"
        key = cell.style, quoted, cell.is_wrapped, side, _number_format(cell)
        if key not in formats:
            options = {"quote_prefix": quoted, "text_wrap": cell.is_wrapped, "num_format": key[-1], "align": side}
            formats[key] = book.add_format(options | {"indent": 1, "valign": "top"} | _STYLES[cell.style])
        return formats[key]

    for sheet in sheets:
        written = book.add_worksheet(sheet.title)
        written.freeze_panes(1, 0)
        written.set_landscape()
        written.fit_to_pages(1, 0)
        for column in range(max(map(len, sheet.rows), default=0)):
            written.set_column(column, column, sheet.width(column))
        for index, row in enumerate(sheet.rows):
            if (lines := max(map(_lines, row), default=1)) > 1:
                written.set_row(index, min(lines, _MOST_LINES) * _POINTS_A_LINE)
        for cell in (cell for row in sheet.rows for cell in row):
            if isinstance(cell.value, Decimal | int):
                number, look = float(cell.value), format_of(cell, None)
                if cell.formula:
                    written.write_formula(cell.row, cell.column, f"={cell.formula}", look, number)
                else:
                    written.write_number(cell.row, cell.column, number, look)
            elif text := str(cell.value or "")[:_LONGEST_TEXT]:
                _write_text(written, cell, text, format_of(cell, text))
            elif cell.style:
                written.write_blank(cell.row, cell.column, None, format_of(cell, None))
    book.close()
    return output.getvalue()


def _write_text(written: Any, cell: Cell, text: str, look: Any) -> None:
    # XlsxWriter takes a string between <r> and </r> for markup of its own, and would not escape it.
    written.write_string(cell.row, cell.column, f"{text} " if text.endswith("</r>") else text, look)


def _lines(cell: Cell) -> int:
    """Not every program fits a row to its text."""
    if not cell.is_wrapped or not isinstance(cell.value, str | Text):
        return 1
    text, width = str(cell.value)[:2000], cell.sheet.width(cell.column) - 3
    return len(wrap(text, width)) if len(text) > width else 1


def _number_format(cell: "Cell") -> str:
    """Large numbers are grouped. Others show all their digits, so that a small amount never looks like zero."""
    value = cell.value
    if not isinstance(value, Decimal) or abs(float(value)) < 1000 or cell.is_year:
        return "General"
    return "#,##0" if value == value.to_integral_value() else "#,##0.0##"
