import io
from datetime import date
from decimal import Decimal

from openpyxl import load_workbook

from apps.common.tabular.writing import to_csv, to_xlsx
from apps.common.text import Text

ROW = ["=1+1", "Côté & Frères « Nord »", Decimal("-1234.50"), Decimal("1.234"), None, Text("Gas", "Gaz"), True]


def test_csv_follows_the_language_and_disarms_formulas():
    assert to_csv([ROW], "fr").decode() == "\ufeff'=1+1;Côté & Frères « Nord »;-1234,5;1,2340;;Gaz;Oui\r\n"
    assert to_csv([ROW], "en").decode() == "\ufeff'=1+1,Côté & Frères « Nord »,-1234.5,1.234,,Gas,Yes\r\n"


def test_a_workbook_keeps_text_as_text_and_every_digit():
    row = ["=1+1", "#N/A", Decimal("12.5"), Decimal("0.12345678901234567890123"), date(2016, 2, 29)]
    book = load_workbook(io.BytesIO(to_xlsx({"a/b": [row], "A B": []}, "en")))
    assert book.sheetnames == ["a b", "A B (2)"]
    cells = book["a b"][1]
    assert [cell.data_type for cell in cells] == ["s", "s", "n", "s", "d"]
    assert [cell.value for cell in cells[:4]] == ["=1+1", "#N/A", 12.5, "0.12345678901234567890123"]
