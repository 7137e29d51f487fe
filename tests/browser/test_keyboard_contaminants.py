"""The ministry's switch and a declaration of air contaminants, by keyboard alone."""

from playwright.sync_api import expect

from apps.support.accounts.models import Role
from tests.accounts.factories import add_second_factor, make_member
from tests.browser.helpers import assert_accessible
from tests.browser.keyboard import choose, enter, follow, on_a_phone, tick, type_in, type_password_and_code
from tests.contaminants.factories import LISTING
from tests.editions.factories import administrator, publish
from tests.facilities.factories import make_establishment, make_installation


def test_contaminants_are_turned_on_and_declared_by_keyboard_alone(site, open_page):
    publish(**LISTING)
    desk = on_a_phone(open_page, administrator(language="en"))
    desk.goto("/editions/")
    follow(desk, "Turn it on or off")
    follow(desk, "Turn it on", "button")

    establishment = make_establishment()
    make_installation(establishment, name="Boiler house")
    signatory = add_second_factor(make_member(establishment.operator.organization, Role.SIGNATORY, language="en"))
    page = on_a_phone(open_page, signatory)
    follow(page, establishment.name)
    follow(page, "Air contaminants")
    follow(page, "Start", "button")
    follow(page, "Enter the sources")
    follow(page, "Add a source")
    follow(page, "published factor")
    type_in(page.get_by_label("Name of the source"), "Boiler")
    enter(page)
    type_in(page.locator("[name$=activity]"), "Oil burnt")
    enter(page)
    assert_accessible(page)
    choose(page, "Unit of measure", "kL")
    type_in(page.locator("[name='inputs.quantity']"), "6000")
    choose(page, "row 1, Contaminant", "Nitrogen oxides")
    type_in(page.locator("[name$='0.factor']"), "5")
    type_in(page.locator("[name$='0.origin']"), "Example handbook, table 3")
    enter(page)
    # 6,000 kL at 5 kg each is 30 t, the threshold itself.
    expect(page.locator(".side-panel")).to_contain_text("Nitrogen oxides: threshold reached")

    follow(page, "Back to the sources")
    follow(page, "Back to the tasks")
    follow(page, "Review and sign")
    tick(page.locator("[name=attest]"))
    type_password_and_code(page)
    expect(page.locator("h1")).to_have_text("Declaration received")
