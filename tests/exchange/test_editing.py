"""What a person does to a workbook."""

from decimal import Decimal

import pytest

from apps.transfer.exchange.problems import Spot
from tests.declarations.factories import GAS, content_of, make_plant
from tests.exchange.helpers import below, beside, opened, put, saved, send, workbook_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def declaration(plant):
    declaration = plant.draft(100)
    plant.add(declaration)
    return declaration


@pytest.fixture
def book(declaration):
    return opened(workbook_of(declaration, "en"))


def options_of(book, cell):
    [rule] = [rule for rule in cell.parent.data_validations.dataValidation if cell.coordinate in rule.sqref]
    [(title, cells)] = book.defined_names[rule.formula1].destinations
    return [row[0].value for row in book[title][cells]]


def test_a_blank_source_is_filled_in_from_its_lists(plant):
    declaration = plant.start()
    plant.add(declaration, inputs={})
    book = opened(workbook_of(declaration, "fr"))
    sheet = book["Boiler"]
    assert "Gaz naturel" in options_of(book, beside(sheet, "Combustible"))
    assert "selon votre choix" in beside(sheet, "Quantité brûlée").offset(0, 1).value
    beside(sheet, "Combustible").value, beside(sheet, "Quantité brûlée").value = "Gaz naturel", 1250.5
    inputs = put(plant, declaration, saved(book)).file.sources[0].inputs
    assert inputs == {"fuel": "natural_gas", "quantity": "1250.5", "volume_conditions": "unanswered"}


def test_a_bill_with_both_its_dates_in_one_cell_keeps_them_when_its_quantity_is_edited(plant):
    declaration = plant.start()
    bills = [{"start": "2015-12-18 au 2016-01-17", "quantity": "3100"}, {"start": "2016-01-18", "quantity": "50"}]
    plant.add(declaration, inputs=GAS | {"quantity": None, "periods": bills})
    book = opened(workbook_of(declaration, "en"))
    [cell] = [cell for row in book["Boiler"].iter_rows() for cell in row if cell.value == 3100]
    cell.value = 6200
    # 17 of its 31 days are of 2016.
    result = put(plant, declaration, saved(book)).result.sources[0]
    assert [fuel.quantity for fuel in result.fuels] == [3400 + 50]


def test_the_preview_gives_values_and_tonnes_and_saves_nothing(plant, declaration, book):
    before, sheet = content_of(declaration).sha256, book["Source 1"]
    first = below(sheet, "Gas").offset(2, 0)
    assert first.offset(0, 1).value == 100
    first.offset(0, 1).value = 130.25
    del book["Boiler"]
    preview = send(plant, declaration, saved(book))[1]
    assert (preview.headline[0].new, preview.removed) == (131, ["Boiler"])
    assert (preview.by_source[0].old, preview.by_source[0].new) == (100, Decimal("130.25"))
    assert ("100 t", "130.25 t") in [(change.old.en, change.new.en) for change in preview.changes if change.new]
    assert content_of(declaration).sha256 == before


def test_a_copied_sheet_is_a_new_source_and_the_original_keeps_its_id(plant, declaration, book):
    boiler = content_of(declaration).file.sources[1]
    copy = book.copy_worksheet(book["Boiler"])
    book.move_sheet(copy, -3)
    beside(copy, "Name of the source").value = "Second boiler"
    book.create_sheet("Scratch")["A1"] = 12
    assert "Scratch" in send(plant, declaration, saved(book))[1].remarks[0].en
    sources = {source.name: source for source in put(plant, declaration, saved(book)).file.sources}
    assert sources["Boiler"].id == boiler.id != sources["Second boiler"].id
    assert sources["Second boiler"].inputs == GAS


def test_inserted_rows_and_columns_move_nothing_out_of_place(plant, declaration, book):
    sheet = book["Source 1"]
    for cells in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(cells))
    row = below(sheet, "Gas").row + 3
    sheet.insert_rows(row)
    sheet.cell(row, 2, "CO2"), sheet.cell(row, 3, "0,5")
    sheet.insert_cols(3), sheet.insert_cols(1), sheet.insert_rows(1)
    assert put(plant, declaration, saved(book)).result.sources[0].gases == {"CO2": Decimal("100.5")}


def test_problems_are_listed_together_by_sheet_row_and_column(plant, declaration, book):
    quantity, gas = beside(book["Boiler"], "Quantity"), below(book["Source 1"], "Gas")
    quantity.value = "=2*3"
    gas.offset(2, 1).value = "#DIV/0!"
    gas.offset(3, 12).value = 7
    beside(book["Boiler"], "Name of the source").value = None
    preview = send(plant, declaration, saved(book))[1]
    assert {problem.spot for problem in preview.problems} == {
        Spot("Boiler", quantity.row, "C"),
        Spot("Boiler", beside(book["Boiler"], "Name of the source").row, "C"),
        Spot("Source 1", gas.row + 2, "C"),
        Spot("Source 1", gas.row + 3, "N"),
    }
    assert preview.proposed == ""


def test_an_invalid_value_is_kept_and_pointed_at(plant, declaration, book):
    cell = below(book["Source 1"], "Gas").offset(4, 1)
    cell.value, cell.offset(0, -1).value = "lots", "CH4"
    preview = send(plant, declaration, saved(book))[1]
    assert (preview.problems, [error.spot for error in preview.errors]) == ([], [Spot("Source 1", cell.row, "C")])


def test_a_unit_typed_over_the_one_shown_counts(plant, declaration, book):
    below(book["Source 1"], "Gas").offset(1, 1).value = "kg"
    assert put(plant, declaration, saved(book)).result.sources[0].gases == {"CO2": Decimal("0.1")}


def test_a_number_typed_in_place_of_the_unit_never_joins_the_digits(plant, declaration, book):
    below(book["Source 1"], "Gas").offset(1, 1).value = "200"
    assert not put(plant, declaration, saved(book)).result.sources[0].calculated


def test_a_number_is_not_taken_in_another_unit_than_the_sheet_shows(plant, declaration, book):
    fuel, quantity = beside(book["Boiler"], "Fuel"), beside(book["Boiler"], "Quantity")
    fuel.value = "diesel"
    [problem] = send(plant, declaration, saved(book))[1].problems
    assert problem.spot.row == quantity.row
    assert "is in kL, but the sheet shows" in problem.message.en
    quantity.value = "2000 L"
    assert send(plant, declaration, saved(book))[1].problems == []


def test_a_workbook_older_than_the_draft_says_so(plant, declaration, book):
    plant.add(declaration, name="Added by a colleague")
    preview = send(plant, declaration, saved(book))[1]
    assert "has changed since" in preview.remarks[0].en
    assert preview.removed == ["Added by a colleague"]


def test_a_workbook_of_another_year_is_refused(plant, book):
    [problem] = send(plant, plant.start(2015), saved(book))[1].problems
    assert problem.message.en == "The file is for 2016, and this declaration is for 2015."
