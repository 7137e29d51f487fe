"""A preparer brings in a table, then the whole workbook, by keyboard alone on a phone."""

from decimal import Decimal
from io import BytesIO

from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.helpers import looking
from tests.browser.keyboard import choose, choose_file, enter, follow, on_a_phone, reach
from tests.declarations.factories import content_of, make_plant
from tests.exchange.helpers import below, opened

FUELS = "Plant\nFuel,Jan,Feb,Mar,Total\nCoal (t),1000,500,0,1500\nCoke (t),7,7,7,21\nCarbon (%),70,80,,\n"


def test_a_table_and_the_workbook_are_brought_in_by_keyboard_alone(open_page):
    plant = make_plant()
    plant.preparer.language = "en"
    plant.preparer.save()
    declaration = plant.start()
    source = plant.add(declaration, "qc1.carbon_content", {"fuel": "bituminous_coal_us", "use": "industrial"})
    page = on_a_phone(open_page, plant.preparer)

    look = looking("keyboard-import")

    page.goto(reverse("declarations:edit_source", args=[source.draft_id, source.identity]))
    reach(page.locator("button[value='import:periods']"))
    enter(page)
    choose_file(page.locator("[name=file]"), "fuels.csv", FUELS.encode())
    follow(page, "Continue", "button")
    follow(page, "Change the columns")
    look(page, "columns")
    choose(page, "Quantity burnt", "Coal (t) — 1000")
    follow(page, "Continue", "button")
    expect(page.locator("main")).to_contain_text("The months run across the file")
    look(page, "preview")
    follow(page, "Import", "button")
    assert content_of(declaration).result.gases["CO2"] == 1100 * Decimal("3.664")

    page.goto(declaration.get_absolute_url())
    follow(page, "Work in a workbook")
    look(page, "workbook")
    reach(page.get_by_role("link", name="Download the workbook"))
    with page.expect_download() as downloading:
        page.keyboard.press("Enter")
    book, edited = opened(downloading.value.path().read_bytes()), BytesIO()
    below(book[source.name], "Quantity burnt").offset(2, 0).value = 2000
    book.save(edited)
    choose_file(page.locator("main input[type=file]"), "plant.xlsx", edited.getvalue())
    follow(page, "See what changes", "button")
    look(page, "changes")
    follow(page, "Replace", "button")
    assert content_of(declaration).result.gases["CO2"] == 1800 * Decimal("3.664")
