import io
from decimal import Decimal

import openpyxl
import pytest

from apps.protocols import followed_calculation
from apps.protocols.following import Followed
from tests.exchange.recalculating import content_of, values_of, workbook_of
from tests.protocols.helpers import reported, source

DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
GAS = source("qc1.default_heat_value", {"fuel": "natural_gas", "use": "industrial", "quantity": "1000000"}, name="A")


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(workbook_of(content, **options)))


def formulas(book):
    return [cell.value for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]


def changeable(sheet):
    return [cell.value for row in sheet.rows for cell in row if cell.fill.fgColor.rgb == "FFFFF5CC"]


def test_the_total_is_a_formula_with_its_value_and_what_it_rests_on_is_marked():
    content = content_of({"report_year": 2016, "sources": [GAS, GAS | {"name": "B"}]})
    book = opened(content)
    [total] = (row for row in book["Summary"].values if row[0] == "Total emissions")
    # 2 × 38,320 GJ × (49.01 + 21 × 0.000966 + 310 × 0.000861) kg/GJ is 3,778.1 t.
    assert (total[1][:14], total[4]) == ("='Calculation'", 3779)
    assert ("Total emissions", 3779) in [row[:2] for row in values_of(workbook_of(content))["Summary"]]
    assert changeable(book["Inputs"]) == [1000000, 1000000]
    assert changeable(book["Factors"]) == [0.03832, 49.01, 0.966, 0.861, 1, 21, 310]
    assert book["Factors"]["A2"].value == "A, B"


@pytest.mark.parametrize(("biofuel", "marked"), [("0", [100]), ("0.05", [100, 0.05])])
def test_a_share_of_biofuel_can_be_changed_only_where_its_tonnes_have_a_cell(biofuel, marked):
    trucks = source(
        "qc27.fuel", {"equipment": [{"name": "A", "engine": "diesel", "quantity": 100, "biofuel": biofuel}]}
    )
    content = content_of({"report_year": 2025, "sources": [trucks]})
    assert content.result.gases["CO2"] + content.result.biomass_co2 == Decimal("266.3")
    assert changeable(opened(content)["Inputs"]) == marked


@pytest.mark.parametrize("name", ["=1+1", "+SUM(A1)", "@A1", "{=A1}", "<r><t>x</t></r>", "http://a.example/'!A1"])
def test_a_name_stays_text(name):
    book = opened(content_of({"report_year": 2016, "sources": [reported(5, name=name, notes=name)]}), language="fr")
    cells = [cell for sheet in book for row in sheet.rows for cell in row if name in str(cell.value)]
    assert len(cells) > 3
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_figures_that_no_longer_come_out_are_given_as_declared_with_no_formula():
    content = content_of({"report_year": 2016, "sources": [GAS]})
    content.result.total_co2e, content.engine_version = 1234, "0.9.0"
    book = opened(content)
    assert formulas(book) == []
    assert ("Total emissions", 1234) in [row[:2] for row in book["Summary"].values]
    assert "release 0.9.0" in list(book["Summary"].values)[-1][0]
    assert 1000000 in [row[4] for row in book["Inputs"].values]


@pytest.mark.parametrize(("most_rows", "sheets"), [(366, ["Inputs 2"]), (365, [])])
def test_a_file_s_readings_have_a_sheet_unless_they_are_too_many(monkeypatch, most_rows, sheets):
    monkeypatch.setattr(followed_calculation, "MOST_ROWS_FOLLOWED", most_rows)
    days = [f"2016-{month:02}-{day:02},10.5" for month, n in enumerate(DAYS, 1) for day in range(1, n + 1)]
    stack = source("qc1.continuous_monitoring", {"interval": "day", "readings": {"file": "stack.csv"}}, name="Stack")

    def open_file(_):
        return "\n".join(["start,co2", *days]).encode()

    book = opened(content_of({"report_year": 2016, "sources": [stack]}, open_file=open_file), open_file=open_file)
    assert book.sheetnames[7:] == sheets
    [january] = (row[2] for row in book["Calculation"].values if row[1] == "January")
    assert january == ("=SUM('Inputs 2'!C2:C32)" if sheets else 325.5)


def test_following_leaves_nothing_behind():
    document = {"report_year": 2016, "sources": [GAS]}
    content = content_of(document)
    assert isinstance(followed_calculation.follow(content.file, content.edition).result.gases["CO2"], Followed)
    assert type(content_of(document).result.gases["CO2"]) is Decimal
