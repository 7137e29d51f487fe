"""Answering in the preview, and what is remembered of it."""

import pytest
from django.utils import timezone

from apps.declarations.services.documents import attach_document
from apps.declarations.services.sources import save_source
from apps.support.storage.files import store
from tests.imports.files import monthly
from tests.imports.pages import (
    buttons,
    follow,
    force_confirm,
    grid,
    press,
    questions,
    result_of,
    start_url,
    texts,
    upload,
)
from tests.tabular.workbooks import xlsx

pytestmark = pytest.mark.django_db

GAS = {"fuel": "natural_gas", "use": "industrial", "flowmeter": "billing", "volume_conditions": "20C"}
# Mm³ are millions to some, and thousands to others.
UNCLEAR_UNIT = monthly("Date,Quantity (Mm3)", "2")


@pytest.fixture
def source(plant):
    return plant.add(plant.start(), inputs=GAS)


def next_year(plant, source):
    later = plant.add(plant.start(2017), source.method, GAS)
    later.identity = source.identity
    later.save()
    return later


def burnt(source):
    return result_of(source).fuels[0].quantity


def assert_untouched(source):
    source.refresh_from_db()
    assert (source.inputs, source.documents.count()) == (GAS, 0)


def test_the_grid_says_what_each_column_and_row_was_taken_for(client, source):
    page = upload(client, source, "Boiler house\n" + monthly("Date,Volume (1000 m3),Cost ($)", "2,<b>") + "\nTotal,24,")
    heads, title, headers, first, *_, total = grid(page)
    assert heads[2:] == ["B Quantity burnt (1000 m3)", "C Not used"]
    assert (title, headers[0], first) == (["1 Title", "Boiler house"], "2 Headers", ["3", "2016-01-01", "2", "<b>"])
    assert "otal" in total[0]
    assert texts(page, ".//dl/div/dd") == ["24 × 1000 m3", "= 24,000 m³"]


def test_nothing_is_imported_while_a_question_about_the_file_is_open(client, source):
    page = upload(client, source, UNCLEAR_UNIT)
    assert not any(label.startswith("Import") for label in buttons(page))
    assert "open questions" in force_confirm(client, page).text
    assert_untouched(source)
    press(client, press(client, page, "10³ m³"), "Import")
    assert burnt(source) == 24_000


def test_an_answer_is_typed_or_changed(client, source):
    page = upload(client, source, UNCLEAR_UNIT)
    assert "Choose or type an answer" in press(client, page, "Answer", typed=" ").text
    page = press(client, page, "Answer", typed="furlongs")
    assert "furlongs" in questions(page)[0]
    page = press(client, press(client, page, "Change"), "Answer", typed="m3 x 100")
    press(client, page, "Import")
    assert burnt(source) == 2400


def test_a_click_on_an_outdated_page_changes_nothing(client, source):
    asked = upload(client, source, UNCLEAR_UNIT)
    thousands = press(client, asked, "10³ m³")
    assert "Check it again" in press(client, asked, "10⁶ m³").text
    press(client, press(client, thousands, "Change"), "10⁶ m³")
    assert "Check it again" in press(client, thousands, "Import").text
    assert_untouched(source)


def test_a_unit_is_remembered_but_not_a_row_or_a_stoppage(client, plant, source):
    def bills(year):
        return monthly("Date,Quantity (Mm3)", "2", year=year)

    page = press(client, upload(client, source, bills(2016).replace("12-01,2", "12-01,#REF!")), "10³ m³")
    page = press(client, page, "Leave out row 13")
    assert "2016-12-01" in questions(page)[0]
    press(client, press(client, page, buttons(page)[0]), "Import")
    assert (burnt(source), [each for each in result_of(source).findings if each.blocks]) == (22_000, [])

    later = next_year(plant, source)
    page = upload(client, later, bills(2017))
    [remembered] = texts(page, ".//ul[contains(@class, 'import-given')]/li/div")
    assert ("10³ m³" in remembered, remembered.endswith("Remembered"), questions(page)) == (True, True, [])
    page = press(client, page, "Change")
    press(client, press(client, page, "10⁶ m³"), "Import")
    assert burnt(later) == 24_000_000
    assert "idle_periods" not in type(later).objects.get(pk=later.pk).inputs


def test_a_remembered_unit_is_not_put_on_another_header(client, plant, source):
    press(client, press(client, upload(client, source, UNCLEAR_UNIT), "10³ m³"), "Import")
    later = next_year(plant, source)
    press(client, upload(client, later, monthly("Date,Quantity (m3)", "2", year=2017)), "Import")
    assert burnt(later) == 24


def test_matching_by_hand_turns_no_check_off_and_drops_the_former_columns_unit(client, source):
    page = upload(client, source, monthly("Date,Quantity (Mm3),Zone B (Mm3)", "2,3"))
    page = press(client, press(client, page, "Quantity (Mm3)"), "10³ m³")
    page = follow(client, page, "Change the columns or units")
    page = press(client, page, "Continue", column_quantity="Zone B (Mm3)")
    assert any("In what unit is column “Zone B (Mm3)”" in question for question in questions(page))
    assert "open questions" in force_confirm(client, page).text


def test_a_bill_that_was_replaced_is_named_by_its_row_in_the_file_and_left_out(client, source):
    page = upload(client, source, "Gas\n" + monthly("Date,Volume (m3)", "100") + "\n2016-03-01,130")
    assert "row 15" in questions(page)[0]
    assert "row 5" in questions(page)[0]
    press(client, press(client, page, "Leave out this row", leave_out="5"), "Import")
    assert (burnt(source), [each for each in result_of(source).findings if each.blocks]) == (1230, [])


def test_a_stacks_doubts_are_answered_in_the_preview(client, plant):
    source = plant.add(plant.start(), "qc1.continuous_monitoring", {})
    page = upload(client, source, "Date,CO2 rate\n2016-01-01 00:00,150000\n2016-01-01 01:00,50000", "readings")
    assert questions(page)[0].startswith("Column “CO2 rate” names no unit")
    assert "bare_unit" not in questions(page)[0]
    page = press(client, page, "They are a rate, in kilograms an hour")
    press(client, press(client, page, "Mark the rest of the year"), "Import")
    result = result_of(source)
    assert result.gases["CO2"] == 200
    assert not {"year_not_covered", "file_ambiguous"} & {each.code for each in result.findings}


def test_another_sheet_is_chosen_and_starts_afresh(client, source):
    def rows(amount):
        return [["Date", "Quantity (Mm3)"], *([f"2016-{month:02}-01", amount] for month in range(1, 13))]

    page = upload(client, source, xlsx(rows(2), {"Budget": rows(5)}), name="a.xlsx")
    page = press(client, press(client, page, "Budget"), "10⁶ m³")
    page = press(client, press(client, page, "Data"), "10³ m³")
    press(client, page, "Import")
    assert burnt(source) == 24_000


def test_a_question_about_the_values_may_wait_but_still_blocks_the_signature(client, plant):
    source = plant.add(plant.start(), inputs={"fuel": "natural_gas", "use": "industrial", "quantity": "5"})
    page = upload(client, source, monthly("Date,Volume (m3)", "28815"))
    page = press(client, page, "Use")
    press(client, page, "Import, and answer later")
    assert [each.code for each in result_of(source).findings if each.blocks] == ["volume_conditions_unknown"]


def test_a_choice_made_since_in_the_form_prevails_over_the_previews(client, plant):
    inputs = {"fuel": "natural_gas", "use": "industrial"}
    source = plant.add(plant.start(), inputs=inputs)
    page = press(client, upload(client, source, monthly("Date,Volume (m3)", "28815")), "0 °C")
    save_source(plant.preparer, source, None, timezone.now(), inputs=inputs | {"volume_conditions": "15C"})
    press(client, press(client, page, "Import"), "Import")
    assert round(burnt(source), 6) == 12 * 29315


def stored(plant, content, **reference):
    """A source whose table is a file, with its columns written out as release 1.0.0 did."""
    declaration, file = plant.start(), store(content.encode())
    reference |= {"file": "gas.csv", "sha256": file.sha256, "header_row": 1}
    source = plant.add(declaration, inputs=GAS | {"periods": reference})
    attach_document(plant.preparer, declaration, file, "gas.csv", timezone.now(), source=source)
    return source


def test_a_stored_file_that_raises_a_question_leads_back_to_its_preview(client, plant):
    content = monthly("Date,Fuel,Quantity (GJ)", "Natural gas,3832", "Fuel oil,500")
    source = stored(plant, content, columns={"start": "Date", "quantity": "Quantity (GJ)"}, units={"quantity": "GJ"})
    page = press(client, client.get(source.get_absolute_url()), "Answer in the preview")
    page = press(client, press(client, page, "Only “Natural gas”"), "Import")
    assert "Answer in the preview" not in buttons(page)
    # At table 1-1's 0.03832 GJ/m³.
    assert burnt(source) == 1_200_000


def test_a_stored_unit_does_not_follow_its_input_to_another_column(client, plant):
    content = monthly("Date,Quantity (1000 m3),Volume (m3)", "2,3")
    source = stored(plant, content, columns={"start": "Date"}, units={"quantity": "1000 m3"})
    page = press(client, client.get(start_url(source)), "Open its preview again")
    press(client, press(client, page, "Volume (m3)"), "Import")
    assert burnt(source) == 36
