"""A method's form on a page that saves at each update."""

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.services.sources import save_source
from tests.browser.helpers import assert_accessible, enter_through, screenshot, sign_in
from tests.declarations.factories import make_plant


@pytest.fixture
def plant(site):
    return make_plant()


@pytest.fixture
def source(page, plant):
    declaration = plant.start()
    source = plant.add(declaration, "qc1.carbon_content", {})
    sign_in(page, plant.preparer)
    page.goto(reverse("declarations:edit_source", args=[declaration.pk, source.identity]))
    return source


def test_saving_while_an_update_is_on_its_way_saves_what_was_typed_last(page, source):
    held = []
    page.route("**/edit/", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/edit/"):
        page.get_by_label("Combustible", exact=True).select_option("diesel")
    quantity = page.locator("#inputs-periods-0-quantity")
    quantity.fill("12,5")
    quantity.press("Enter")
    with page.expect_event("load"):
        held[0].continue_()

    source.refresh_from_db()
    assert source.inputs == {"fuel": "diesel", "periods": [{"quantity": "12.5"}]}
    screenshot(page, "source-form-checked")
    assert_accessible(page)


def test_an_update_after_a_colleague_s_save_shows_the_conflict_and_overwrites_nothing(page, plant, source):
    save_source(plant.preparer, source, None, timezone.now(), inputs={"fuel": "propane"})
    page.locator("#inputs-periods-0-quantity").fill("7")
    page.get_by_label("Combustible", exact=True).select_option("diesel")

    expect(page.locator("#conflict")).to_be_visible()
    expect(page.locator("#inputs-periods-0-quantity")).to_have_value("7")
    source.refresh_from_db()
    assert source.inputs == {"fuel": "propane"}

    enter_through(page.locator("#inputs-periods-0-quantity"))
    source.refresh_from_db()
    assert source.inputs == {"fuel": "diesel", "periods": [{"quantity": "7"}]}


@pytest.mark.parametrize("javascript", [True, False])
def test_tab_reaches_the_language_in_the_header_and_enter_in_a_field_saves(open_page, plant, javascript):
    inputs = {"fuel": "diesel", "periods": [{"quantity": "5"}]}
    source = plant.add(declaration := plant.start(), "qc1.carbon_content", inputs)
    page = open_page(javascript=javascript)
    sign_in(page, plant.preparer)
    page.goto(reverse("declarations:edit_source", args=[declaration.pk, source.identity]))
    for stop in (".skip-link", ".brand", "[name=_language]", ".account-links a >> nth=0"):
        page.keyboard.press("Tab")
        expect(page.locator(stop)).to_be_focused()

    quantity = page.locator("#inputs-periods-0-quantity")
    quantity.fill("1,234")
    enter_through(page.get_by_role("button", name="English"))
    expect(quantity).to_have_value("1.234")
    enter_through(quantity)

    expect(page.locator("html")).to_have_attribute("lang", "en-CA")
    source.refresh_from_db()
    assert source.inputs == {"fuel": "diesel", "periods": [{"quantity": "1.234"}]}
