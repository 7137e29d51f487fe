"""What browser tests do on a page."""

import os
from contextlib import contextmanager
from pathlib import Path

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import decrypt
from axe_playwright_python.sync_playwright import Axe
from django.core.cache import cache
from django.urls import reverse
from playwright.sync_api import expect

from tests.accounts.factories import PASSWORD, current_code

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


@contextmanager
def leaving(control):
    """Around what leads from a control to another page, which is whole at the end. Playwright alone returns sooner."""
    # A page that moves on by itself may still be loading the control, and that load is not the one awaited.
    control.wait_for(state="attached")
    control.page.wait_for_load_state()
    with control.page.expect_event("load"):
        yield


def click_through(control):
    with leaving(control):
        control.click()


def enter_through(field):
    with leaving(field):
        field.press("Enter")


def click(page, name, role="link"):
    click_through(page.locator("main").get_by_role(role, name=name).first)


def link_to(page, path):
    return page.locator(f"main a[href$='{path}']").first


def follow(page, path):
    click_through(link_to(page, path))


def download(control):
    with control.page.expect_download() as started:
        control.click()
    return started.value


def wait_for_fields(page):
    """After a choice that may draw a method's fields again."""
    expect(page.locator("[aria-busy]")).to_have_count(0)


def submit(page, **values):
    """Fill in the page's form by its fields' names, and press its first button."""
    for name, value in values.items():
        field = page.locator(f"main :is([name={name}], [name=about-{name}])")
        if value is True:
            field.first.check()
        elif isinstance(value, dict):
            field.set_input_files(value)
        elif field.first.get_attribute("type") == "radio":
            page.locator(f"main [name={name}][value='{value}']").check()
        elif page.locator(f"main select[name={name}]").count():
            field.select_option(label=value)
        else:
            field.fill(str(value))
    click_through(page.locator("main form button").first)


def sign_in(page, user, password=PASSWORD):
    """Go through the sign-in page, and the second factor if the user has one."""
    page.goto(reverse("account_login"))
    page.locator("[name=login]").fill(user.email)
    _enter(page, "password", password)
    if authenticator := Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).first():
        _enter(page, "code", current_code(decrypt(authenticator.data["secret"])))
        # A code works once. Forgetting it spares a test that goes on to sign the wait for the next.
        cache.clear()


def _enter(page, name, value):
    field = page.locator(f"[name={name}]")
    field.fill(value)
    enter_through(field)
    assert field.count() == 0, f"The {name} was refused"


def screenshot(page, name):
    """Save the whole page as `$QC_SCREENSHOTS/<name>.png`, if that variable is set."""
    if folder := os.environ.get("QC_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def assert_accessible(page):
    """No WCAG 2.2 AA violation that axe can find. axe needs a page with JavaScript on."""
    assert page.context.has_javascript, "axe cannot run on a page with JavaScript off"
    page.wait_for_load_state()
    results = Axe().run(page, options={"runOnly": WCAG_22_AA, "resultTypes": ["violations"]})
    if results.violations_count:
        raise AssertionError(f"{page.url}\n{results.generate_report()}")


def sideways_scroll(page):
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")


def looking(subject):
    """Gives `look(page, name)`, which keeps a screenshot and checks that the page is accessible and fits its screen."""

    def look(page, name):
        screenshot(page, f"{subject}-{name}-{page.viewport_size['width']}")
        if page.context.has_javascript:
            assert_accessible(page)
            assert sideways_scroll(page) <= 0, name

    return look
