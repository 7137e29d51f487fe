import io
from pathlib import Path

from openpyxl import Workbook, load_workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font

SAMPLES = Path(__file__).parent / "samples"


def xlsx(rows, others=None, formats=None, **cells):
    """A workbook whose sheet "Data" has these rows, then these cells. `others` gives more sheets' rows."""
    book = Workbook()
    book.active.title = "Data"
    for title, content in {"Data": rows, **(others or {})}.items():
        sheet = book[title] if title in book else book.create_sheet(title)
        for row in content:
            sheet.append(row)
    for address, value in cells.items():
        book["Data"][address] = value
    for address, number_format in (formats or {}).items():
        book["Data"][address].number_format = number_format
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def marked(content, comments=None, struck=(), hidden_sheet=None):
    """The workbook with comments on cells of its first sheet, cells struck through, or a sheet hidden."""
    book, output = load_workbook(io.BytesIO(content)), io.BytesIO()
    for address, words in (comments or {}).items():
        book.active[address].comment = Comment(words, "A. Fictif")
    for address in struck:
        book.active[address].font = Font(strike=True)
    if hidden_sheet:
        book[hidden_sheet].sheet_state = "hidden"
    book.save(output)
    return output.getvalue()
