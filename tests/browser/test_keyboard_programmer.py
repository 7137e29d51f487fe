"""A programmer reads the API's page and makes a token, by keyboard alone."""

from playwright.sync_api import expect

from apps.support.accounts.models import Role
from tests.accounts.factories import add_second_factor, make_member
from tests.browser.helpers import assert_accessible
from tests.browser.keyboard import enter, follow, on_a_phone, reach, tick, type_in, type_password_and_code
from tests.facilities.factories import make_establishment


def test_a_token_is_made_and_revoked_by_keyboard_alone(site, open_page):
    organization = make_establishment().operator.organization
    page = on_a_phone(open_page, add_second_factor(make_member(organization, Role.PREPARER, language="en")))
    reach(page.locator("footer").get_by_role("link", name="API"))
    enter(page)
    follow(page, "Create a token")
    follow(page, "Create a token")
    type_in(page.get_by_label("Name of the token"), "Plant data")
    enter(page)
    expect(page.locator(".error-summary")).to_be_focused()
    assert_accessible(page)
    tick(page.get_by_label("Read establishments"))
    type_password_and_code(page)

    reach(page.get_by_label("Your token"))
    secret = page.evaluate("getSelection().toString()")
    headers = {"Authorization": f"Bearer {secret}"}
    assert page.request.get("/api/v1/establishments", headers=headers).json()["count"] == 1
    follow(page, "I have copied it")
    follow(page, "Revoke")
    follow(page, "Revoke", "button")
    assert page.request.get("/api/v1/establishments", headers=headers).status == 401
