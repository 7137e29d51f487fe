"""The ministry's year by keyboard alone, in English on a phone: an analyst's, then its administrators'."""

from django.db import transaction
from django.utils import timezone
from playwright.sync_api import expect

from apps.ministry.review.editions.models import Trial
from apps.ministry.review.models import Case
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import looking
from tests.browser.keyboard import (
    choose,
    choose_file,
    enter,
    follow,
    on_a_phone,
    reach,
    tick,
    type_in,
)
from tests.declarations.factories import make_plant
from tests.editions.factories import administrator
from tests.review.helpers import history_file, load


def says(page, words):
    expect(page.locator("main")).to_contain_text(words)


look = looking("keyboard-ministry")


def go_to(page, section):
    reach(page.locator(".site-navigation").get_by_role("link", name=section))
    enter(page)


def unfold(page, summary):
    reach(page.locator("summary", has_text=summary))
    page.keyboard.press("Enter")


def give_reason(page, button):
    type_in(page.get_by_label("Reason"), "As agreed")
    follow(page, button, "button")


def test_an_analyst_takes_a_file_from_the_queue_to_its_acceptance(site, open_page):
    plant, analyst = make_plant(name="Brewery"), make_ministry_member(language="en")
    plant.file(26000)
    plant.preparer.language = "en"
    plant.preparer.save()
    desk = on_a_phone(open_page, analyst)

    go_to(desk, "Review")
    unfold(desk, "More filters")
    type_in(desk.get_by_label("Year"), "2016")
    enter(desk)
    expect(desk.get_by_label("Year")).to_be_visible()
    reach(desk.get_by_role("link", name="Export as CSV"))
    with desk.expect_download() as download:
        desk.keyboard.press("Enter")
    assert "Brewery" in download.value.path().read_text()
    tick(desk.get_by_role("checkbox", name="Brewery"))
    follow(desk, "Assign the ticked files", "button")
    assert Case.objects.get().assignee == analyst

    follow(desk, "Brewery")
    follow(desk, "Add the note", "button")
    expect(desk.locator(".error-summary")).to_be_focused()
    look(desk, "note-refused")
    type_in(desk.get_by_label("New note"), "No report yet.")
    follow(desk, "Add the note", "button")
    follow(desk, "Ask a question")
    choose(desk, "Source concerned", "Source 1")
    type_in(desk.get_by_label("Question"), "Which meter?")
    follow(desk, "Save without sending", "button")
    follow(desk, "Send the unsent question", "button")

    filer = on_a_phone(open_page, plant.preparer)
    follow(filer, "Question: Source 1")
    type_in(filer.get_by_label("Your answer"), "The billing meter.")
    choose_file(filer.get_by_label("Attachments"), "invoice.txt", b"2016")
    follow(filer, "Send the answer", "button")
    look(filer, "answered")

    go_to(desk, "Home")
    says(desk, "Answer received")
    follow(desk, "Brewery")
    reach(desk.locator("main a[href^='/questions/']"))
    enter(desk)
    says(desk, "invoice.txt")
    follow(desk, "Close the question", "button")
    follow(desk, "Ask for a correction")
    give_reason(desk, "Send the request")
    says(desk, "Correction requested")
    follow(desk, "Accept")
    follow(desk, "Accept", "button")
    says(desk, "To accept it all the same, give a reason.")
    look(desk, "acceptance-refused")
    give_reason(desk, "Accept")
    says(desk, "The declaration is accepted.")


def test_an_analyst_excuses_a_late_filer_and_records_its_paper_filing(site, open_page):
    year = timezone.localdate().year - 1
    load(f"G1,Sawmill,,,{year - 1},CO2,12000,")
    site.wait_for_worker()
    desk = on_a_phone(open_page, make_ministry_member(language="en"))

    go_to(desk, "Review")
    follow(desk, "Campaign")
    follow(desk, "Not filed (1)")
    follow(desk, "Excuse lateness")
    give_reason(desk, "Excuse lateness")
    says(desk, "Lateness is excused.")
    follow(desk, "Not filed (1)")
    follow(desk, "Record a filing")
    # Either order of day and month gives 1 January.
    type_in(desk.get_by_label("Date received"), f"0101{year + 1}")
    type_in(desk.get_by_label("Time received"), "1201A")
    type_in(desk.get_by_label("Signed by"), "Fictional signatory")
    type_in(desk.get_by_label("Reason"), "Came by courier")
    type_in(desk.get_by_label("CO₂, other than from biomass"), "12,000.5")
    enter(desk)
    look(desk, "outside-refused")
    choose_file(desk.get_by_label("Scanned original"), "scan.pdf", b"%PDF scan")
    choose(desk, "Main method", "Mass balance")
    follow(desk, "Record the filing", "button")
    says(desk, f"January 1, {year + 1} at 12:01 a.m.")
    expect(desk.locator(".key-figures")).to_contain_text("12,001")


def test_an_administrator_loads_history_voids_a_filing_and_publishes_a_year(site, open_page):
    make_plant(name="Dye works").file(12000)
    desk = on_a_phone(open_page, administrator(language="en"))

    follow(desk, "Dye works")
    unfold(desk, "When something went wrong")
    follow(desk, "Void a filing")
    give_reason(desk, "Void this version")
    says(desk, "no version is in force")

    go_to(desk, "Review")
    follow(desk, "Earlier years")
    choose_file(desk.get_by_label("CSV file"), "past.csv", history_file("G1,Kiln,,,2016,CO3,26000,"))
    follow(desk, "Preview", "button")
    says(desk, "“CO3” is not a gas of Schedule A.1.")
    look(desk, "history-refused")
    follow(desk, "Choose another file")
    choose_file(desk.get_by_label("CSV file"), "past.csv", history_file("G1,Kiln,,,2016,CO2,26000,"))
    follow(desk, "Preview", "button")
    follow(desk, "Load this file", "button")
    site.wait_for_worker()

    follow(desk, "Publication")
    follow(desk, "Publish 2016")
    tick(desk.get_by_label("Also show imported totals"))
    follow(desk, "Publish", "button")
    follow(desk, "See the public register")
    expect(desk.locator(".key-figures")).to_contain_text("26,000")


def test_two_administrators_publish_an_edition_and_confirm_it(site, open_page):
    year = timezone.localdate().year - 1
    make_plant().file(12000, year=year)
    first, second = administrator(language="en"), administrator(language="en")
    page = on_a_phone(open_page, first)

    go_to(page, "Editions")
    follow(page, "Rules of 2024")
    follow(page, "Start a new edition")
    type_in(page.get_by_label("Title in French"), "Règles d’essai")
    type_in(page.get_by_label("Title in English"), "Test rules")
    type_in(page.get_by_label("First report year"), str(year))
    enter(page)
    follow(page, "Thresholds and other parameters")
    follow(page, "Verification threshold")
    type_in(page.get_by_label("Value"), "11000")
    enter(page)
    look(page, "edition-refused")
    type_in(page.get_by_label("Citation"), "Fictional order, 1")
    enter(page)
    reach(page.locator(".trail").get_by_role("link", name="Test rules"))
    enter(page)
    follow(page, "Review the changes")
    follow(page, "Propose for approval", "button")

    page = on_a_phone(open_page, second)
    site.wait_for_worker()
    make_plant().file(500, year=year)
    with transaction.atomic():
        # As if a worker were at it.
        Trial.objects.select_for_update(no_key=True).get()
        follow(page, "Test rules")
        says(page, "Declarations still to be calculated: 1.")
        expect(page.get_by_role("button", name="Approve")).to_have_count(0)
        reach(page.get_by_role("link", name="Check again"))
        page.keyboard.press("Tab")
        look(page, "waiting")
    says(page, "Declarations that would change: 1 of 2.")
    expect(page.get_by_role("link", name="Send the edition back")).to_be_focused()
    expect(page.get_by_role("row", name="Must be verified")).to_contain_text("NoYes")
    page.keyboard.press("Shift+Tab")
    look(page, "approval")
    follow(page, "Approve and publish", "button")
    follow(page, f"Confirm for {year}")
    follow(page, "Confirm", "button")
    says(page, f"The edition is confirmed for {year}.")
