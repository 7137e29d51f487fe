"""A year of gas bills, typed and pasted into a source's form."""

from itertools import pairwise

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.helpers import assert_accessible, click_through, enter_through, screenshot, sign_in
from tests.browser.test_reference import control, paste
from tests.declarations.factories import content_of, make_plant

# From the 18th to the 17th. Each has 31,000 m³ at 15 °C and 1,178 GJ, so 38 MJ/m³.
MONTHS = ["2015-12", *(f"2016-{month:02}" for month in range(1, 13)), "2017-01"]
BILLS = [(f"{first}-18", f"{second}-17") for first, second in pairwise(MONTHS)]


@pytest.fixture
def open_form(site, open_page):
    def open_form(method, language, *, javascript=True):
        plant = make_plant()
        plant.preparer.language = language
        plant.preparer.save()
        declaration = plant.start()
        source = plant.add(declaration, method, {"fuel": "natural_gas", "use": "industrial"})
        page = open_page(language=language, javascript=javascript)
        sign_in(page, plant.preparer)
        page.goto(reverse("declarations:edit_source", args=[declaration.pk, source.identity]))
        return page, lambda: content_of(declaration).result.sources[0]

    return open_form


def save(page):
    enter_through(control(page, "periods.0.quantity"))


def test_twelve_pasted_bills_leave_two_weeks_that_one_click_marks_idle(open_form):
    page, result = open_form("qc1.measured_heat_value", "fr")
    screenshot(page, "bills-blank-fr")
    paste(control(page, "periods.0.start"), "\n".join(f"{a} au {b}\t31 000\t1 178,0" for a, b in BILLS[:12]))
    expect(control(page, "periods.11.energy")).to_have_value("1178,0")
    screenshot(page, "bills-pasted-fr")
    assert_accessible(page)
    save(page)
    expect(page.get_by_text("Indiquez à quelle température").first).to_be_visible()
    screenshot(page, "bills-asked-fr")
    click_through(page.get_by_role("button", name="15 °C, comme"))
    click_through(page.get_by_role("button", name="Marquer comme arrêt : du 2016-12-18 au 2016-12-31"))
    expect(page.get_by_role("button", name="Marquer comme arrêt")).to_have_count(0)
    # 17 days of 38 GJ and 11 whole bills make 13,604 GJ, at 49.01 kg.
    assert round(float(result().gases["CO2"]), 5) == 666.73204
    assert not [finding for finding in result().findings if finding.blocks]


def test_bills_are_typed_without_javascript_for_default_factors(open_form):
    page, result = open_form("qc1.default_heat_value", "en", javascript=False)
    screenshot(page, "bills-year-en")
    page.get_by_label("15 °C, as on").check()
    page.get_by_text("Or list the bills").click()
    for row, (first, last) in enumerate(BILLS):
        if not control(page, f"periods.{row}.start").count():
            click_through(page.locator("#inputs-periods--add"))
        for name, text in {"start": first, "end": last, "quantity": "28 815"}.items():
            control(page, f"periods.{row}.{name}").fill(text)
    screenshot(page, "bills-typed-en")
    save(page)
    # 17 and 14 days of 31 make one more bill: twelve of 29,315 m³ at 20 °C.
    assert round(result().fuels[0].quantity, 6) == 351780
    assert not [finding for finding in result().findings if finding.blocks]
