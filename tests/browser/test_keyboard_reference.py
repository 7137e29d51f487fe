"""A visitor reads a method and calculates with it, by keyboard alone."""

from playwright.sync_api import expect

from tests.browser.helpers import assert_accessible
from tests.browser.keyboard import choose, enter, follow, pick, type_in


def test_a_visitor_calculates_by_keyboard_alone(open_page):
    page = open_page(language="en", phone=True)
    page.goto("/")
    follow(page, "Read the reference")
    follow(page, "QC.1 ")
    follow(page, "default factors")
    choose(page, "Report year", "2016")
    follow(page, "Show", "button")
    follow(page, "1-1")
    page.go_back()
    follow(page, "Calculate with this method")
    follow(page, "Calculate", "button")
    expect(page.locator(".error-summary")).to_be_focused()
    assert_accessible(page)
    choose(page, "Fuel", "Natural gas")
    choose(page, "use", "Industrial use")
    pick(page.locator("[name='inputs.volume_conditions'][value='20C']"))
    type_in(page.locator("[name='inputs.quantity']"), "6,000,000.5")
    enter(page)
    # 229,920.019 GJ gives 11,268.380 t of CO₂.
    expect(page.locator(".amounts")).to_contain_text("11,268.380")
    expect(page.locator(".headline")).to_be_focused()
