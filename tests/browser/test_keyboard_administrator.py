"""An operator's administrator, and the ministry's side of their requests, by keyboard alone in English on a phone."""

from datetime import date

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from apps.facilities.models import Establishment
from apps.facilities.services.changes import request_change
from apps.support.accounts.models import Role, User
from apps.support.accounts.second_factor import has_second_factor
from apps.support.accounts.services.invitations import invite
from tests.accounts.factories import PASSWORD, add_second_factor, current_code, make_member, make_ministry_member
from tests.browser.helpers import looking, screenshot
from tests.browser.keyboard import choose, enter, follow, reach, sign_in_by_keyboard, tick, type_in
from tests.facilities.factories import make_establishment, make_operator


@pytest.fixture
def page(open_page):
    return open_page(language="en", phone=True)


look = looking("administrator")


def go(page, name):
    reach(page.locator("header").get_by_role("link", name=name))
    enter(page)


def type_day(field, day):
    reach(field)
    field.page.keyboard.type(day)


def test_an_invited_administrator_looks_after_the_operator(site, page):
    operator, buyer = make_operator("Chaux fictive"), make_operator("Acquéreur fictif")
    founder = make_member(operator.organization, Role.ADMINISTRATOR, name="Founder")
    invite(founder, operator.organization, "new@example.test", [Role.ADMINISTRATOR], language="en", now=timezone.now())
    page.goto(site.mail("new@example.test")[0].links[0])
    type_in(page.get_by_label("Full name"), "New Person")
    type_in(page.locator("[name=password1]"), "short")
    enter(page)
    look(page, "invitation")
    for field in page.locator("[type=password]").all():
        type_in(field, PASSWORD)
    enter(page)
    screenshot(page, "administrator-home")

    go(page, "New Person")
    screenshot(page, "administrator-account")
    follow(page, "Two-step verification")
    follow(page, "Set up two-step verification")
    type_in(page.get_by_label("Password"), PASSWORD)
    enter(page)
    type_in(page.get_by_label("Security code"), "1")
    enter(page)
    look(page, "second-factor")
    type_in(page.get_by_label("Security code"), current_code(page.locator("#totp-key").inner_text()))
    enter(page)
    screenshot(page, "administrator-codes")
    assert has_second_factor(User.objects.get(email="new@example.test"))

    go(page, "Operator")
    screenshot(page, "administrator-operator")
    follow(page, "Members and their roles")
    follow(page, "Invite a person")
    type_in(page.get_by_label("Email address"), "signer@example.test")
    enter(page)
    look(page, "invite")
    tick(page.get_by_role("checkbox", name="Signatory"))
    enter(page)
    screenshot(page, "administrator-members")
    follow(page, "Remove – Founder")
    follow(page, "Remove the member", "button")
    expect(page.locator("main")).not_to_contain_text("Founder")

    go(page, "Operator")
    follow(page, "Add an establishment")
    type_in(page.get_by_label("Name of the establishment"), "Usine fictive")
    type_in(page.get_by_label("Postal code"), "nowhere")
    enter(page)
    look(page, "describe")
    type_in(page.get_by_label("Postal code"), "g0a0a0")
    choose(page, "Administrative region", "Capitale-Nationale")
    follow(page, "Save", "button")
    follow(page, "Add an installation")
    type_in(page.get_by_label("Name of the installation"), "Kiln house")
    enter(page)
    screenshot(page, "administrator-establishment")
    follow(page, "Hand over to a new operator")
    type_in(page.get_by_label("New operator’s NEQ"), buyer.neq)
    enter(page)
    look(page, "hand-over")
    type_day(page.get_by_label("New operator’s first day"), "01012020")
    type_in(page.get_by_label("Explanation"), "Sale of the plant")
    follow(page, "Send to the ministry", "button")
    screenshot(page, "administrator-request")

    go(page, "Operator")
    follow(page, "Audit trail")
    screenshot(page, "administrator-trail")
    page.goto(Establishment.objects.get().get_absolute_url())
    follow(page, "Record a closure")
    type_day(page.get_by_label("Closing date"), "02022021")
    type_in(page.get_by_label("Reason"), "End of production")
    follow(page, "Save", "button")
    plant = Establishment.objects.get()
    assert (plant.postal_code, plant.region, plant.closed_on) == ("G0A 0A0", "03", date(2021, 2, 2))
    assert (plant.installations.get().name, plant.operator_changes.get().effective_on) == (
        "Kiln house",
        date(2020, 1, 1),
    )


def test_the_ministry_decides_a_request_and_rescues_an_account(site, page):
    plant, buyer = make_establishment(name="Usine fictive"), make_operator("Acquéreur fictif")
    lost = add_second_factor(make_member(buyer.organization, Role.ADMINISTRATOR, name="Lost Phone"))
    request_change(lost, plant, buyer, date(2020, 1, 1), requested_for=buyer, explanation="Sale", now=timezone.now())
    sign_in_by_keyboard(page, make_ministry_member(Role.ADMINISTRATOR, language="en"))
    follow(page, "1 request awaits a decision")
    follow(page, "Usine fictive")
    follow(page, "Record the decision", "button")
    look(page, "decision")
    tick(page.get_by_label("Approve"))
    enter(page)

    go(page, "Directory")
    type_in(page.get_by_label("Name or number"), "acquereur")
    enter(page)
    expect(page.get_by_role("link", name="Usine fictive")).to_be_visible()
    screenshot(page, "administrator-directory")
    follow(page, "See the operators")
    screenshot(page, "administrator-operators")

    go(page, "People")
    follow(page, "Lost Phone")
    follow(page, "Reset two-step verification")
    type_in(page.get_by_label("Reason"), "Called back at the number on file")
    follow(page, "Reset two-step verification", "button")
    screenshot(page, "administrator-person")
    assert not has_second_factor(lost)
    follow(page, "Members – Acquéreur fictif")
    follow(page, "Replace an administrator")
    follow(page, "Replace the administrator", "button")
    look(page, "replace")
    tick(page.get_by_label("Lost Phone ("))
    type_in(page.get_by_label("Email address of the new administrator"), "next@example.test")
    type_in(page.get_by_label("Reason"), "Letter from the president")
    follow(page, "Replace the administrator", "button")
    assert len(site.mail("next@example.test")) == 1
