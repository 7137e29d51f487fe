"""What browser tests do on the import pages."""

from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.helpers import click_through, sign_in


def open_import(page, plant, language, method, inputs, table="periods"):
    """A signatory goes from a new source's form to its import page."""
    plant.signatory.language = language
    plant.signatory.save()
    source = plant.add(plant.start(), method, inputs, name="Chaudière 1")
    sign_in(page, plant.signatory)
    page.goto(reverse("declarations:edit_source", args=[source.draft_id, source.identity]))
    button = page.locator(f"button[value='import:{table}']")
    if not button.is_visible():
        page.locator("details", has=button).locator("summary").first.click()
    click_through(button)
    expect(page.locator("[name=pasted]")).to_be_visible()
    return source


def send(page, name, content):
    page.locator("[name=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
    click_through(page.locator("main form .btn-primary"))


def press(page, name, role="button"):
    click_through(page.locator("main").get_by_role(role, name=name).first)
