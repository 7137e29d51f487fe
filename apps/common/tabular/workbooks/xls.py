"""Excel 97-2003."""

import io

import xlrd

from apps.common.capped import TooCostlyError, run_capped
from apps.common.tabular.limits import OUT_OF_PROPORTION
from apps.common.tabular.workbooks.book import DAMAGED, PROTECTED, Book, Value
from apps.common.tabular.workbooks.formats import BUILT_IN, NUMBER, Style, shown, style_of
from apps.common.text import TextError

# A protected XLSX comes in the same container as an XLS.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read(content: bytes, book: Book) -> Book:
    """xlrd trusts the sizes and links that a file declares, so it runs under a cap that follows the file's size."""
    size = len(content) // 1024**2
    try:
        return run_capped(_read, content, book, megabytes=300 + 10 * size, seconds=3 + 2 * size)
    except TooCostlyError:
        raise TextError(OUT_OF_PROPORTION) from None


def _read(content: bytes, book: Book) -> Book:
    try:
        source = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        styles = [_style(source, each.format_key) for each in source.xf_list]
        struck_fonts = {index for index, font in enumerate(source.font_list) if font.struck_out}
        struck = {index for index, each in enumerate(source.xf_list) if each.font_index in struck_fonts}
        for index in range(source.nsheets):
            _read_sheet(source.sheet_by_index(index), styles, struck, book)
            source.unload_sheet(index)
    except (TextError, MemoryError):
        raise
    except Exception as error:
        raise TextError(PROTECTED if "encrypted" in str(error) or _ENCRYPTED in content else DAMAGED) from None
    return book


def _style(source: xlrd.Book, key: int) -> Style:
    written = source.format_map.get(key)
    return BUILT_IN.get(key) or (style_of(written.format_str or "") if written else NUMBER)


def _read_sheet(source: xlrd.sheet.Sheet, styles: list[Style], struck: set[int], book: Book) -> None:
    sheet = book.add_sheet(source.name, bool(source.visibility))
    for row in range(source.nrows):
        for column, kind in enumerate(source.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                sheet.put(row, column, _value(source.cell(row, column), styles, bool(source.book.datemode)))
                if struck and source.cell_xf_index(row, column) in struck:
                    sheet.strike(row, column)
    for (row, column), note in source.cell_note_map.items():
        sheet.comment(row, column, note.text)
    for top, bottom, left, right in source.merged_cells:
        sheet.merge(range(top, bottom), range(left, right))
    for row, described in source.rowinfo_map.items():
        if described.hidden:
            sheet.hide_rows(range(row, row + 1))
    for column, described in source.colinfo_map.items():
        if described.hidden or not described.width:
            sheet.hide_columns(range(column, column + 1))


def _value(cell: xlrd.sheet.Cell, styles: list[Style], from_1904: bool) -> Value:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return cell.value
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    return shown(cell.value, styles[cell.xf_index], from_1904)
