"""Rows to CSV and XLSX. Text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from apps.common.numbers import plain
from apps.common.patterns import deferred
from apps.common.tabular.cells import FORMULA_START, column_letters
from apps.common.text import Text, current_language

Written = str | Text | Decimal | int | bool | date | None

# A spreadsheet keeps fifteen digits. A longer number is written as text, so that none is lost.
_DIGITS_KEPT = 15
_NOT_IN_XML = deferred("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_YES_NO = {True: Text("Yes", "Oui"), False: Text("No", "Non")}


def to_csv(rows: Iterable[Sequence[Written]], language: str) -> bytes:
    """UTF-8 with a BOM, as Excel expects in that language: French has semicolons and decimal commas."""
    french = not language.startswith("en")
    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if french else ",")
    for row in rows:
        writer.writerow(_csv_cell(value, language, "," if french else ".") for value in row)
    return output.getvalue().encode("utf-8-sig")


def to_xlsx(sheets: Mapping[str, Iterable[Sequence[Written]]], language: str | None = None) -> bytes:
    """One sheet for each title. Its first row is the header, bold and frozen."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    language = language or current_language()
    book, bold = Workbook(write_only=True), Font(bold=True)
    for title, given in sheets.items():
        sheet, rows = book.create_sheet(sheet_title(title, book.sheetnames)), list(given)
        sheet.freeze_panes = "A2"
        for index in range(max(map(len, rows[:100]), default=0)):
            longest = max(len(_words(row[index], language)) for row in rows[:100] if index < len(row))
            sheet.column_dimensions[column_letters(index)].width = min(max(longest + 3, 12), 60)
        for number, row in enumerate(rows):
            cells = [xlsx_cell(sheet, value, language) for value in row]
            for cell in cells if number == 0 else ():
                cell.font = bold
            sheet.append(cells)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def xlsx_cell(sheet: Any, value: Written, language: str) -> Any:
    """An openpyxl cell, for `sheet.append`."""
    from openpyxl.cell import WriteOnlyCell

    if value is None or _fits_a_cell(value):
        return WriteOnlyCell(sheet, value)
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", _words(value, language)))
    cell.data_type = "s"
    if FORMULA_START.match(cell.value):
        # Or editing the cell would turn it into a formula.
        cell.quotePrefix = True
    return cell


def sheet_title(wanted: str, taken: Iterable[str] = ()) -> str:
    """A title that Excel accepts, and that no other sheet has."""
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip("' ") or "_"
    used, title, count = {name.casefold() for name in taken}, stem, 1
    while title.casefold() in used:
        count += 1
        title = f"{stem[:24]} ({count})"
    return title


def _fits_a_cell(value: Written) -> bool:
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        return len(plain(Decimal(value)).replace(".", "").strip("-0")) <= _DIGITS_KEPT
    return isinstance(value, date) and getattr(value, "tzinfo", None) is None


def _csv_cell(value: Written, language: str, decimal_mark: str) -> str:
    words = _words(value, language)
    if isinstance(value, Decimal | int):
        # With a fourth decimal, 1,234 cannot be taken for a thousand.
        doubtful = decimal_mark == "," and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", words)
        return words.replace(".", decimal_mark) + ("0" if doubtful else "")
    return f"'{words}" if FORMULA_START.match(words) else words


def _words(value: Written, language: str) -> str:
    if isinstance(value, bool):
        value = _YES_NO[value]
    if isinstance(value, Text):
        return value.in_language(language)
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return "" if value is None else str(value)
