import io

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from apps.common.tabular.cells import UNSAVED, NumberFormat, Stored
from apps.common.tabular.reading import read_sheets
from apps.common.tabular.sheets import Area
from apps.common.text import TextError
from tests.tabular.workbooks import SAMPLES, xlsx


@pytest.mark.parametrize("name", ["arranged.xlsx", "arranged.xls", "arranged.ods"])
def test_what_a_workbook_saved_by_libreoffice_merges_hides_and_formats(name):
    gas, old = read_sheets((SAMPLES / name).read_bytes())
    assert [(sheet.name, sheet.hidden) for sheet in (gas, old)] == [("Gaz", False), ("Ancien", True)]
    assert gas.merged == [Area(range(1, 5), range(1))]
    assert (gas.hidden_rows, gas.hidden_columns) == ({3}, {4})
    assert gas.formats == {
        2: {NumberFormat("k m³", 1000): 1},
        3: {NumberFormat("GJ"): 1},
        4: {NumberFormat("$"): 1},
    }
    _, first, second, *_ = gas.rows()
    assert first == ["2016", "2016-01-01", "1234500", "47.5", "10.25", "a  b\nc"]
    assert second == ["", "2016-02-01", "2469000", "95", "20.5", ""]
    assert first[3].number_format == NumberFormat("GJ")
    [row] = old.rows()
    assert [*row[:2], *row[3:]] == ["13:30:00", "25:00:00", "2016-03-02 00:00:00", "2", "", "x"]


@pytest.mark.parametrize(
    ("code", "words", "scale"),
    [
        ("#,##0.00", "", 1),
        ("0.00E+00", "", 1),
        ("#,##0_);[Red](#,##0)", "", 1),
        ('_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-', "", 1),
        ("# ##0", "", 1),
        ("@", "", 1),
        ('#,##0 "therms"', "therms", 1),
        ('General" m3/h"', "m3/h", 1),
        ("0.0\\ \\m\\3", "m3", 1),
        ("0 GJ", "GJ", 1),
        ('0.0"%"', "%", 1),
        ('#,##0" x 1000 L"', "x 1000 L", 1),
        ("#,##0,", "", 1000),
        ('0.0,,"M"', "M", 1_000_000),
        ("[$€-40C] #,##0.00", "€", 1),
        ('"$"#,##0.00', "$", 1),
    ],
)
def test_what_a_number_format_says(code, words, scale):
    [sheet] = read_sheets(xlsx([[42443.5]], formats={"A1": code}))
    [[cell]] = sheet.rows()
    assert isinstance(cell, Stored)
    assert cell == "42443.5"
    assert sheet.formats == ({0: {(words, scale): 0}} if words or scale > 1 else {})


@pytest.mark.parametrize(
    ("number", "code", "expected"),
    [
        (42443, "mmm-yy", "2016-03-14"),
        (42443, "mmmm", "2016-03-14"),
        (42443, '[$-C0C]d" "mmmm" "yyyy;@', "2016-03-14"),
        (42443.5625, "yyyy-mm-dd hh:mm:ss.000", "2016-03-14 13:30:00"),
        (0.5625, "h:mm AM/PM", "13:30:00"),
        (1, "hh:mm", "24:00:00"),
        (1.5, "[h]:mm", "36:00:00"),
        (-1, "yyyy-mm-dd", "-1"),
        (1e300, "yyyy-mm-dd", "1e+300"),
        (0.07, "0.0%", "7 %"),
    ],
)
def test_dates_times_and_percents(number, code, expected):
    assert [*read_sheets(xlsx([[number]], formats={"A1": code}))[0].rows()] == [[expected]]


def test_dates_counted_from_1904_and_a_filter():
    book, output = Workbook(), io.BytesIO()
    book.epoch = CALENDAR_MAC_1904
    book.active.append([42443 - 1462, "=1+1"])
    book.active["A1"].number_format = "yyyy-mm-dd"
    book.active.auto_filter.ref = "A1:B1"
    book.active.auto_filter.add_filter_column(0, ["x"])
    book.save(output)
    [sheet] = read_sheets(output.getvalue())
    assert [*sheet.rows()] == [["2016-03-14", UNSAVED]]
    assert sheet.filtered


def test_far_cells_are_kept_without_what_lies_between():
    [sheet] = read_sheets(xlsx([["a", "b"], [1], [], [3, 4]], XFD2="right", A1048576="below"))
    assert (sheet.width, sheet.height()) == (2, 1_048_576)
    assert [(index, len(row)) for index, row in sheet.filled_rows()] == [(0, 2), (1, 16_384), (3, 2), (1_048_575, 2)]
    assert [*sheet.blocks(1, 2)] == [([["1", "", "3"], ["", "", "4"]], [0], 1), ([["below"], [""]], [], 1_048_575)]


def test_a_protected_workbook_is_named_as_such():
    with pytest.raises(TextError, match="password"):
        read_sheets(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_comments_and_struck_cells(kind):
    """LibreOffice saved the three from one workbook."""
    (sheet,) = read_sheets((SAMPLES / f"marked.{kind}").read_bytes())
    assert (sheet.comments, sheet.struck) == ({(0, 1): "en GJ"}, {(2, 0), (2, 1)})
