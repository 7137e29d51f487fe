"""What browser tests do on a page."""

import os
from pathlib import Path

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import decrypt
from axe_playwright_python.sync_playwright import Axe
from django.core.cache import cache
from django.urls import reverse

from tests.accounts.factories import PASSWORD, current_code

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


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
    with page.expect_event("load"):
        field.press("Enter")
    assert field.count() == 0, f"The {name} was refused"


def screenshot(page, name):
    """Save the whole page as `$QC_SCREENSHOTS/<name>.png`, if that variable is set."""
    if folder := os.environ.get("QC_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def assert_accessible(page):
    """No WCAG 2.2 AA violation that axe can find. axe needs a page with JavaScript on."""
    assert page.context.has_javascript, "axe cannot run on a page with JavaScript off"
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
