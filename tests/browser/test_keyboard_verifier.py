"""A verification by keyboard alone, from the body's registration to the report's transmission."""

from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from apps.support.accounts.models import Role
from apps.verification.models import Misstatement
from apps.verification.services import working
from tests.accounts.factories import add_second_factor, make_member, make_ministry_member, make_user
from tests.browser.helpers import assert_accessible
from tests.browser.keyboard import (
    choose,
    choose_file,
    enter,
    follow,
    on_a_phone,
    pick,
    tick,
    type_day,
    type_in,
    type_password_and_code,
)
from tests.declarations.factories import make_plant
from tests.verification.factories import pdf_bytes

BODY = "Côté & Frères"


def register(page, today):
    follow(page, "Register a verification body")
    type_in(page.get_by_label("Name of the body"), BODY)
    type_in(page.get_by_label("Postal address"), "3, rue Fictive")
    type_in(page.get_by_label("Telephone"), "418 555-0110")
    type_in(page.get_by_label("Email address"), "organisme@example.test")
    enter(page)
    follow(page, "Submit an ISO 14065 accreditation")
    type_in(page.get_by_label("Accreditation body"), "Conseil fictif")
    enter(page)
    expect(page.locator(".error-summary")).to_be_focused()
    assert_accessible(page)
    type_in(page.get_by_label("Its address and telephone"), "4, rue Fictive")
    type_day(page.get_by_label("Date of accreditation"), today)
    type_day(page.get_by_label("Last day of validity"), today + timedelta(days=400))
    choose_file(page.get_by_label("Certificate (PDF)"), "certificate.pdf", pdf_bytes())
    follow(page, "Submit for approval", "button")


def accept_and_find_an_error(page, place, today):
    page.goto("/")
    follow(page, place)
    follow(page, "Accept the mandate")
    tick(page.get_by_label("I declare that the body"))
    follow(page, "Accept the mandate", "button")
    follow(page, "Record a visit")
    type_day(page.get_by_label("Date of the visit"), today)
    follow(page, "Save", "button")
    follow(page, "Log an error or omission")
    choose(page, "Source", "Source 1")
    type_in(page.get_by_label("Description of the error"), "December is missing.")
    type_in(page.get_by_label("Emissions wrongly calculated"), "6000")
    tick(page.get_by_label("Share it with the emitter"))
    follow(page, "Save", "button")
    # 6,000 t of 100,000 t.
    expect(page.locator(".side-panel .key-figure")).to_have_text("6.00%")


def close_the_error_after_a_colleague(page, colleague):
    page.reload()
    follow(page, "Change")
    tick(page.get_by_label("The version being verified corrects it"))
    type_in(page.get_by_label("Correction made"), "December is added.")
    error = Misstatement.objects.get()
    theirs = {"description": "December's invoice is missing.", "correction": "Promised.", "tonnes": error.tonnes}
    working.save_error(colleague, error.mandate, timezone.now(), error_id=error.pk, source_id=error.source_id, **theirs)
    follow(page, "Save", "button")
    expect(page.locator("#conflict")).to_be_focused()
    expect(page.locator("#conflict dd")).to_have_text("Promised.")
    assert_accessible(page)
    follow(page, "Save", "button")
    expect(page.locator(".side-panel .key-figure")).to_have_text("0.00%")


def write_and_sign(page, today):
    follow(page, "Write the report")
    type_day(page.get_by_label("First day of the verification"), today)
    type_day(page.get_by_label("Last day of the verification"), today)
    tick(page.get_by_label("The verification followed ISO 14064-3"))
    pick(page.get_by_label("Positive", exact=True))
    type_in(page.get_by_label("Conclusions on the declaration"), "Accurate and reliable.")
    choose_file(page.get_by_label("ISO 14064-3 report"), "report.pdf", pdf_bytes())
    follow(page, "Save and review", "button")
    expect(page.locator("main")).to_contain_text("December's invoice is missing.")
    tick(page.locator("[name=attest]"))
    type_password_and_code(page)


def test_a_declaration_is_verified_by_keyboard_alone(site, open_page):
    today, plant = timezone.localdate(), make_plant()
    declaration = plant.file(30000, 70000).declaration
    verifier = add_second_factor(make_user(language="en"))
    signatory = add_second_factor(make_member(plant.establishment.operator.organization, Role.SIGNATORY, language="en"))

    body = on_a_phone(open_page, verifier)
    register(body, today)
    desk = on_a_phone(open_page, make_ministry_member(language="en"))
    follow(desk, BODY)
    pick(desk.get_by_label("Approve"))
    follow(desk, "Record the decision", "button")

    emitter = on_a_phone(open_page, signatory)
    follow(emitter, "Verification for 2016")
    follow(emitter, "Give a verification mandate")
    choose(emitter, "Verification body", BODY)
    follow(emitter, "Offer the mandate", "button")
    accept_and_find_an_error(body, plant.establishment.name, today)

    plant.correct(declaration, 36000)
    emitter.reload()
    follow(emitter, "Hand over another version")
    pick(emitter.get_by_label("The draft, frozen as it now stands"))
    follow(emitter, "Hand over", "button")
    close_the_error_after_a_colleague(body, verifier)
    write_and_sign(body, today)

    emitter.goto(declaration.get_absolute_url())
    follow(emitter, "Review and sign")
    expect(emitter.locator("#signature")).to_contain_text("Your signature also transmits the verification report")
    tick(emitter.locator("[name=attest]"))
    type_password_and_code(emitter)
    follow(emitter, "Verification report on version 2")
    expect(emitter.locator(".notice-success")).to_contain_text("Transmitted to the ministry")
