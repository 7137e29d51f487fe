"""The public register by keyboard alone, in English on a phone."""

from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.models import SealedCopy
from apps.ministry.review.register.publishing import publish_year
from apps.support.storage.files import read
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import assert_accessible, screenshot
from tests.browser.keyboard import choose_file, enter, follow, reach, type_in
from tests.declarations.factories import make_plant
from tests.review.helpers import accept


def test_a_visitor_reads_the_register_and_checks_a_seal(site, open_page):
    analyst = make_ministry_member()
    accept(analyst, make_plant(name="Brewery", region="06").file(12000))
    publish_year(analyst, 2016, timezone.now(), shows_imported=False)
    site.wait_for_worker()
    page = open_page(language="en", phone=True)
    main = page.locator("main")

    page.goto("/")
    follow(page, "Search the public register")
    type_in(page.get_by_label("Establishment, operator or municipality"), "brew")
    enter(page)
    reach(page.get_by_role("link", name="Download this list"))
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert "Accepted declaration,12000," in download.value.path().read_text()
    follow(page, "By sector and region")
    follow(page, "Montréal")
    follow(page, "Brewery")
    expect(main).to_contain_text("12,000 t CO₂e")

    reach(page.get_by_role("link", name="Check a PDF"))
    enter(page)
    follow(page, "Check the seal", "button")
    expect(page.locator(".error-summary")).to_be_focused()
    assert_accessible(page)
    pdf = read(SealedCopy.objects.get().pdf)
    for name, content, verdict in (("altered", pdf + b" ", "Do not rely on"), ("intact", pdf, "version is in force.")):
        choose_file(page.get_by_label("PDF to check"), "sealed.pdf", content)
        follow(page, "Check the seal", "button")
        expect(main).to_contain_text(verdict)
        screenshot(page, f"keyboard-public-{name}")
        assert_accessible(page)
