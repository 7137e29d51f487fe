import io
import zipfile
from datetime import datetime
from decimal import Decimal
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.common.tabular import limits
from apps.common.tabular.dates import read_dates
from apps.common.tabular.numbers import read_numbers
from apps.common.tabular.questions import AmbiguityError
from apps.common.tabular.reading import read_sheets
from apps.common.tabular.sheets import Sheet
from apps.common.text import TextError
from tests.tabular.workbooks import SAMPLES, xlsx

ROWS = [["Mois", "Quantité"], ["Février", "12,5"], ["Août", "7,25"]]


def rows_of(content, sheet=0):
    return list(read_sheets(content)[sheet].rows())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("delimiter", "newline"), [(";", "\r\n"), ("\t", "\n"), ("|", "\r")])
def test_text_as_people_save_it(encoding, delimiter, newline):
    assert rows_of(newline.join(map(delimiter.join, ROWS)).encode(encoding)) == ROWS


def test_one_stray_byte_does_not_garble_utf8():
    assert rows_of("Mois;Quantité\nFévrier;12,5\n".encode() + "Août;7,25".encode("cp1252")) == ROWS


def test_an_unclosed_quote_is_refused_rather_than_swallowing_rows():
    with pytest.raises(TextError, match="Row 2 has a misplaced or unclosed"):
        rows_of(b'a,b\n1,"x\n2,y\n')


@given(st.lists(st.lists(st.text("ab1", max_size=2), max_size=4), max_size=8), st.sampled_from(["\n", "\r\n"]))
def test_splitting_gives_what_the_csv_module_gives(rows, newline):
    [sheet] = read_sheets(newline.join(["a;b;c", *map(";".join, rows)]).encode())
    assert list(sheet.blocks(1, 3)) == list(Sheet.blocks(sheet, 1, 3))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_quoted_cells_are_what_the_csv_module_gives(newline):
    cells = ["a", '"a"', '""', '"a;b"', '"a\nb"', '"a""b"', 'a"b"', 'a"', '""""', '";"']
    for first, second, third in product(cells, repeat=3):
        [sheet] = read_sheets(newline.join(["a;b", "1;2", "1;2", f"{first};{second}", third]).encode())
        assert list(sheet.blocks(1, 2)) == list(Sheet.blocks(sheet, 1, 2))
        [sheet] = read_sheets(newline.join(["a;b", '"1";"2"', f"{first};{second}", f'{third};"3"']).encode())
        assert list(sheet.blocks(1, 2)) == list(Sheet.blocks(sheet, 1, 2))


@pytest.mark.parametrize("name", ["sample.xlsx", "sample.xls", "sample.ods"])
def test_workbooks_saved_by_libreoffice_keep_dates_percents_and_errors(name):
    rows = rows_of((SAMPLES / name).read_bytes(), 1)
    assert rows[2][1:] == ["2016-01-31", "1.234", "85.5 %", "#DIV/0!", "", "0.3"]
    assert rows[3][1] == "2016-02-29 13:00:00"


@pytest.mark.parametrize("name", ["sample.xlsx", "sample.xls", "sample.ods"])
@pytest.mark.parametrize("kept", [8, 600, 3000])
def test_a_workbook_cut_short_is_refused(name, kept):
    with pytest.raises(TextError, match="damaged"):
        rows_of((SAMPLES / name).read_bytes()[:kept])


def test_limits():
    with pytest.raises(TextError, match="100 MB"):
        read_sheets(bytes(limits.LARGEST_FILE + 1))
    with pytest.raises(TextError, match="2,000,000 rows"):
        read_sheets(b"1\n" * 2_000_002)
    assert read_sheets(b"1\n" * 2_000_001)[0].height() == 2_000_001
    with pytest.raises(TextError, match="more than 1,000 cells"):
        read_sheets(b"1,2,3\n" * 334, most_cells=1000)
    with pytest.raises(TextError, match="more than 1,000 cells"):
        read_sheets(xlsx([[1, 2, 3]] * 334), most_cells=1000)
    with pytest.raises(TextError, match="Row 3 is longer than 1 MB"):
        read_sheets(b"a,b\n1,2\n" + b"," * 3_000_000)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.filelist[0].file_size = limits.LARGEST_UNPACKED + 1
    with pytest.raises(TextError, match="1 GB"):
        read_sheets(packed.getvalue())


@pytest.mark.parametrize(
    ("cells", "other", "expected"),
    [
        (["1,234", "12,5"], [], ["1.234", "12.5"]),
        (["1,234", "1,234,567"], [], ["1234", "1234567"]),
        (["1,234"], ["0.5"], ["1234"]),
        (["1,234"], ["0,5"], ["1.234"]),
        (["1.234", "1.250,5"], [], ["1234", "1250.5"]),
        (["1.234", "1.250.500"], [], ["1234", "1250500"]),
        (["1.234", "0.000004", "0"], [], ["1.234", "0.000004", "0"]),
        (["1\u202f234,5", "1 000", "1e3"], [], ["1234.5", "1000", "1000"]),
    ],
)
def test_the_column_then_the_file_settle_the_decimal_mark(cells, other, expected):
    assert read_numbers(cells, "Q", None, [cells, other]) == [*map(Decimal, expected)]


@pytest.mark.parametrize("cells", [["1,234", "12"], ["1,234", "1,5", "2.5"], ["1.234", "12,5"]])
def test_a_mark_that_nothing_settles_is_asked(cells):
    with pytest.raises(AmbiguityError) as doubt:
        read_numbers(cells, "Q", None, [cells])
    assert doubt.value.question.key == "decimal_mark"


def test_what_is_no_number_stays_text():
    cells = ["1" * 17, "1_000", "Infinity", "1-2", "n/a"]
    assert [read_numbers([cell], "Q")[0] for cell in cells] == [*cells[:-1], None]


@pytest.mark.parametrize(
    "cell",
    ["2016-03-14", "2016/3/14", "14/03/2016", "3/14/16", "14.03.2016", "14-Mar-16", "March 14th, 2016", "14 mars 2016",
     "lundi 14 mars 2016", "Mon, 14 Mar 2016", "20160314", "42443", "2016-03-14T00:00:00.000", "3/14/2016 12:00 AM"],
)  # fmt: skip
def test_dates_in_the_usual_spellings(cell):
    assert read_dates([cell], "Date", 2016).moments == {cell: datetime.fromisoformat("2016-03-14")}


@pytest.mark.parametrize("cell", ["Août", "AOUT 2016", "aug", "Aug-16", "2016-08", "08/2016", "1er août 2016"])
def test_a_month_stands_for_its_first_day(cell):
    assert read_dates([cell], "Mois", 2016).moments == {cell: datetime.fromisoformat("2016-08-01")}


@pytest.mark.parametrize("cell", ["2016-03-14 1:30 PM", "14 mars 2016 à 13 h 30", "42443.5625", "14/3/2016 13:30:00"])
def test_times(cell):
    assert read_dates([cell], "Date", 2016).moments == {cell: datetime.fromisoformat("2016-03-14T13:30")}


def test_the_column_settles_day_or_month_first_or_else_it_is_asked():
    assert read_dates(["1/2/16", "1/13/16"], "Date", 2016).moments["1/2/16"].month == 1
    assert read_dates(["1/2/16", "13/1/16"], "Date", 2016).moments["1/2/16"].month == 2
    assert read_dates(["1/2/16"], "Date", 2016, "dmy").moments["1/2/16"].month == 2
    with pytest.raises(AmbiguityError) as doubt:
        read_dates(["01/01/2016", "01/02/2016"], "Date", 2016)
    assert [each.patch["date_order"] for each in doubt.value.question.answers] == ["dmy", "mdy"]
