"""An emitter's year by keyboard alone, in English on a phone."""

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.models import Version
from apps.declarations.services.submitting import void_submission
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import looking, screenshot
from tests.browser.keyboard import (
    choose,
    choose_file,
    enter,
    follow,
    pick,
    reach,
    sign_in_by_keyboard,
    tick,
    type_in,
    type_password_and_code,
)
from tests.declarations.factories import make_plant
from tests.facilities.factories import make_installation


@pytest.fixture
def plant(site):
    plant = make_plant()
    plant.signatory.language = "en"
    plant.signatory.save()
    return plant


@pytest.fixture
def page(open_page):
    return open_page(language="en", phone=True)


look = looking("emitter")


def add_source(page, method, name, protocol=None):
    follow(page, "Add a source")
    if protocol:
        tick(page.locator("summary", has_text=protocol))
    follow(page, method)
    type_in(page.get_by_label("Name of the source"), name)
    enter(page)


def type_along(first, text, *following):
    type_in(first, text)
    for cell in following:
        first.page.keyboard.press("Tab")
        first.page.keyboard.insert_text(cell)


def sign(page):
    follow(page, "Review and sign")
    screenshot(page, "emitter-sign")
    follow_within(page, "Go to the signature")
    tick(page.locator("[name=attest]"))
    type_password_and_code(page)
    expect(page.locator("h1")).to_have_text("Declaration received")


def follow_within(page, name):
    reach(page.get_by_role("link", name=name).first)
    page.keyboard.press("Enter")


def test_a_declaration_is_prepared_and_signed(site, plant, page):
    make_installation(plant.establishment, name="Kiln house")
    sign_in_by_keyboard(page, plant.signatory)
    follow(page, plant.establishment.name)
    follow(page, "Start a declaration")
    choose(page, "Report year", "2016")
    follow(page, "Start", "button")
    screenshot(page, "emitter-empty")
    follow(page, "Enter the sources")

    add_source(page, "Fuel burnt, with default factors", "Boiler")
    expect(page.locator(".total-strip")).to_contain_text("No source is calculated yet")
    choose(page, "Fuel", "Natural gas")
    type_in(page.get_by_label("Quantity burnt").first, "6,000")
    enter(page)
    expect(page.locator(".error-summary")).to_be_focused()
    look(page, "incomplete")
    choose(page, "Use", "Industrial use")
    pick(page.locator("[name='inputs.volume_conditions'][value='20C']"))
    type_in(page.get_by_label("Quantity burnt").first, "6 000 000.5")
    enter(page)
    # 229,920.019 GJ gives 11,268.380 t of CO₂, 0.222 t of CH₄ and 0.198 t of N₂O.
    expect(page.locator(".side-panel .key-figure")).to_contain_text("11,335")
    screenshot(page, "emitter-source")
    follow(page, "Back to the sources")

    add_source(page, "Lime production, by mass balance", "Kiln", protocol="QC.8")
    type_in(page.locator("#inputs-months-0-type"), "Calcic")
    type_along(page.locator("#inputs-months-0-1-quantity"), *["1000", "90 %", "0"] * 11, "1000", "ninety", "0")
    enter(page)
    look(page, "months")
    follow_within(page, "December")
    expect(page.locator("#inputs-months-0-12-cao")).to_be_focused()
    type_in(page.locator("#inputs-months-0-12-cao"), "0.9")
    enter(page)
    # 12,000 t × 0.9 × 0.785 adds 8,478 t.
    expect(page.locator(".side-panel .key-figure")).to_contain_text("19,813")
    screenshot(page, "emitter-lime")
    follow(page, "Back to the sources")
    screenshot(page, "emitter-sources")
    follow(page, "Back to the tasks")

    follow(page, "CO₂ captured or transferred")
    choose(page, "Operation", "Stored")
    type_along(page.locator("#inputs-captured-0-tonnes"), "250", "Site A", "1 Example Road")
    screenshot(page, "emitter-captured")
    enter(page)

    follow(page, "Add supporting documents")
    follow(page, "Attach", "button")
    look(page, "no-document")
    choose_file(page.get_by_label("File", exact=True), "invoice.pdf", b"invoice")
    follow(page, "Attach", "button")
    follow(page, "Edit the notes")
    type_in(page.get_by_label("Notes for the verifier"), "The kiln was relined in March.")
    follow(page, "Save", "button")
    screenshot(page, "emitter-documents")
    follow(page, "Back to the tasks")
    screenshot(page, "emitter-tasks")
    follow(page, "Go through the checks")
    screenshot(page, "emitter-checks")
    follow(page, "Back to the tasks")

    sign(page)
    site.wait_for_worker()
    with page.expect_download() as download:
        follow_within(page, "Download the sealed PDF")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    look(page, "receipt")
    version = Version.objects.get()
    assert (version.main_figure, version.files.get().name) == (19813, "invoice.pdf")


def test_a_filing_is_corrected_then_voided_and_taken_up_again(site, plant, page):
    declaration = plant.start(year := timezone.localdate().year - 1)
    plant.add(declaration)
    first = plant.sign(declaration)
    sign_in_by_keyboard(page, plant.signatory)
    follow(page, f"Greenhouse gas declaration for {year}")
    follow(page, "Correct this declaration")
    follow(page, "Start the correction", "button")
    follow(page, "Enter the sources")
    follow(page, "Boiler")
    follow(page, "Edit the data")
    type_in(page.get_by_label("Quantity burnt").first, "2000000")
    enter(page)
    follow(page, "Back to the sources")
    follow(page, "Back to the tasks")
    screenshot(page, "emitter-correcting")
    follow(page, "Write the notice of correction")
    expect(page.get_by_role("row", name="Quantity burnt")).to_contain_text("2,000,000")
    type_in(page.get_by_label("Differences"), "The quantity of gas.")
    type_in(page.get_by_label("Circumstances"), "An invoice was missed.")
    look(page, "notice")
    follow(page, "Save", "button")
    sign(page)

    analyst = make_ministry_member()
    for version in (Version.objects.get(corrects=first), first):
        void_submission(analyst, version, "It belongs to another plant.", timezone.now())
    page.goto("/")
    expect(page.locator("main")).to_contain_text("It belongs to another plant.")
    screenshot(page, "emitter-voided-home")
    follow(page, f"Greenhouse gas declaration for {year}")
    look(page, "voided")
    follow(page, "Start again from version 1", "button")
    expect(page.locator(".side-panel .key-figure")).to_contain_text("1,890")
    follow(page, "Discard the draft")
    follow(page, "Discard the draft", "button")
    expect(page.get_by_role("status")).to_have_text("The draft was discarded.")
