"""Drawing a sheet from top to bottom. Column A and the rows of keys are hidden."""

import re
from collections.abc import Sequence
from math import ceil
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation

from apps.common.tabular.cells import column_letters
from apps.common.tabular.writing import sheet_title, xlsx_cell
from apps.common.text import Text, current_language
from apps.protocols.engine.fields import Day, Moment, Number
from apps.transfer.exchange.workbook.cells import Cell
from apps.transfer.exchange.workbook.keys import UNIT_COLUMN, VALUE_COLUMN, Key, Mark, TableKey, ValueKey
from apps.transfer.exchange.workbook.prompts import Prompt

LISTS = Text("Lists", "Listes")
NOT_LISTED = Text("This is not among the choices offered.", "Cette valeur ne fait pas partie des choix offerts.")

_WIDTHS = (2, 44, 36, 20)
_OTHER_WIDTH, _LAST_TEXT_COLUMN, _LINE_HEIGHT, _TALLEST = 20, 7, 15, 400
_NAVY, _GREY = "1B3A57", "555555"
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def _styles() -> list[NamedStyle]:
    def style(
        name: str, fill: str = "", boxed: bool = False, number_format: str = "General", **font: Any
    ) -> NamedStyle:
        side = Side(style="thin" if boxed else None, color="A9B4BE")
        return NamedStyle(
            name,
            font=Font(**{"name": "Calibri", "size": 11} | font),
            fill=PatternFill("solid", fgColor=fill) if fill else PatternFill(),
            border=Border(side, side, side, side),
            alignment=Alignment(
                horizontal="left", vertical="center", wrap_text=True, indent=int(boxed or "unit" in name)
            ),
            number_format=number_format,
        )

    formats = {"number": "General", "text": "@", "day": "yyyy-mm-dd", "moment": "yyyy-mm-dd hh:mm"}
    return [
        style("qc title", size=16, bold=True, color=_NAVY),
        style("qc heading", size=12, bold=True, color=_NAVY),
        style("qc label"),
        style("qc side unit"),
        style("qc needed", bold=True),
        style("qc hint", size=10, color=_GREY),
        style("qc column", _NAVY, boxed=True, bold=True, color="FFFFFF"),
        style("qc unit", "E8EDF2", boxed=True, size=10),
        *(style(f"qc {name}", "FFFBE6", boxed=True, number_format=code) for name, code in formats.items()),
        *(style(f"qc {name} aside", "F0F0F0", boxed=True, number_format=code) for name, code in formats.items()),
    ]


class Book:
    def __init__(self) -> None:
        self.workbook = Workbook()
        for style in _styles():
            self.workbook.add_named_style(style)
        self.lists = self.workbook.worksheets[0]
        self.lists.title, self.lists.sheet_state = str(LISTS), "hidden"
        self.names: dict[tuple[str, ...], str] = {}

    def list_name(self, options: tuple[str, ...]) -> str:
        """A list written in the rule itself could hold no comma, and only 255 characters."""
        if options not in self.names:
            column, name = len(self.names) + 1, f"choices_{len(self.names) + 1}"
            for row, option in enumerate(options, 1):
                _put(self.lists, row, column, option)
            letter = column_letters(column - 1)
            cells = f"'{self.lists.title}'!${letter}$1:${letter}${len(options)}"
            self.workbook.defined_names[name] = DefinedName(name, attr_text=cells)
            self.names[options] = name
        return self.names[options]


class Canvas:
    def __init__(self, book: Book, title: str, key: Key) -> None:
        self.book, self.row, taken = book, 0, book.workbook.sheetnames
        self.sheet = book.workbook.create_sheet(sheet_title(title, [*taken, "History"]), len(taken) - 1)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.sheet.page_setup.orientation, self.sheet.page_setup.fitToHeight = "landscape", 0
        for index in range(20):
            self.sheet.column_dimensions[column_letters(index)].width = _width(index + 1)
        self.sheet.column_dimensions["A"].hidden = True
        self.hidden_row(key, [None, VALUE_COLUMN, UNIT_COLUMN])

    def line(self, words: object, style: str = "qc label") -> None:
        self.next_row(Mark(row="heading"))
        self.fit([self.spread(2, str(words), style)], 26 if style == "qc title" else 0)

    def heading(self, words: object) -> None:
        self.next_row(Mark(row="heading"))
        self.line(words, "qc heading")

    def value(self, key: ValueKey, prompt: Prompt, cell: Cell) -> None:
        self.next_row(key)
        self.fit(
            [
                self.write(2, str(prompt.field.label), "qc needed" if prompt.needed else "qc label"),
                self.write(3, cell, _entry_style(prompt)),
                self.write(4, prompt.shown_unit or None, "qc side unit"),
                self.spread(5, prompt.hint, "qc hint"),
            ]
        )
        self.offer(prompt, 3, self.row, hinted=False)

    def table(self, key: TableKey, columns: Sequence[tuple[ValueKey, Prompt]], rows: Sequence[Sequence[Cell]]) -> None:
        prompts = [prompt for _, prompt in columns]
        self.hidden_row(key, [str(column) for column, _ in columns])
        self.next_row(Mark(row="labels"))
        self.fit([self.write(at, str(prompt.field.label), "qc column") for at, prompt in enumerate(prompts, 2)])
        if any(prompt.shown_unit for prompt in prompts):
            self.next_row(Mark(row="units"))
            self.fit([self.write(at, prompt.shown_unit or None, "qc unit") for at, prompt in enumerate(prompts, 2)])
        first, styles = self.row + 1, [_entry_style(prompt) for prompt in prompts]
        for row in rows:
            self.row += 1
            self.fit([self.write(at, cell, styles[at - 2]) for at, cell in enumerate(row, 2)])
        for at, prompt in enumerate(prompts, 2):
            self.offer(prompt, at, first, hinted=True)

    def offer(self, prompt: Prompt, column: int, first_row: int, *, hinted: bool) -> None:
        """A drop-down list, and in a table the hint that shows when a cell is chosen."""
        if not prompt.options and not (hinted and prompt.hint):
            return
        rule = DataValidation(allow_blank=True)
        if prompt.options:
            rule.type, rule.formula1 = "list", self.book.list_name(prompt.options)
            rule.showErrorMessage, rule.errorStyle, rule.error = True, "warning", str(NOT_LISTED)
        if hinted and prompt.hint:
            rule.showInputMessage, rule.prompt = (
                True,
                prompt.hint if len(prompt.hint) < 255 else f"{prompt.hint[:250]}…",
            )
        letter = column_letters(column - 1)
        rule.add(f"{letter}{first_row}:{letter}{self.row}")
        self.sheet.add_data_validation(rule)

    def next_row(self, key: Key) -> None:
        self.row += 1
        _put(self.sheet, self.row, 1, str(key))

    def hidden_row(self, key: Key, cells: Sequence[str | None]) -> None:
        self.next_row(key)
        for column, cell in enumerate(cells, 2):
            _put(self.sheet, self.row, column, cell)
        self.sheet.row_dimensions[self.row].hidden = True

    def write(self, column: int, value: Cell, style: str, width: int = 0) -> int:
        """Gives the lines that it takes."""
        _put(self.sheet, self.row, column, value, style)
        lines = value.splitlines() if isinstance(value, str) else []
        return sum(ceil(len(line) * 1.1 / (width or _width(column))) or 1 for line in lines)

    def spread(self, column: int, words: str, style: str) -> int:
        if not words:
            return 0
        self.sheet.merged_cells.add(CellRange(None, column, self.row, _LAST_TEXT_COLUMN, self.row))
        return self.write(column, words, style, sum(map(_width, range(column, _LAST_TEXT_COLUMN + 1))))

    def fit(self, lines: list[int], line_height: int = 0) -> None:
        # A spreadsheet does not size a row for its merged cells.
        self.sheet.row_dimensions[self.row].height = min(max(1, *lines) * (line_height or _LINE_HEIGHT) + 4, _TALLEST)


def _put(sheet: Any, row: int, column: int, value: Cell, style: str = "") -> None:
    cell = sheet.cell(row, column)
    if style:
        cell.style = style
    if value is not None:
        # The format reads _x0041_ as a letter's code.
        safe = xlsx_cell(sheet, _ESCAPE.sub("_x005F_", value) if isinstance(value, str) else value, current_language())
        cell.value, cell.data_type = safe.value, safe.data_type
        if safe.quotePrefix:
            cell.quotePrefix = True


def _width(column: int) -> int:
    return _WIDTHS[column - 1] if column <= len(_WIDTHS) else _OTHER_WIDTH


def _entry_style(prompt: Prompt) -> str:
    kinds = {Number: "qc number", Day: "qc day", Moment: "qc moment"}
    style = next((style for kind, style in kinds.items() if isinstance(prompt.field, kind)), "qc text")
    return style if prompt.applies else f"{style} aside"
