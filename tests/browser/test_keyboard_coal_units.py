"""A coal-fired unit's filer and the federal reviewer, by keyboard alone."""

from datetime import date

from django.utils import timezone
from playwright.sync_api import expect

from apps.other_reports.coal_units.models import Unit
from apps.support.accounts.models import Role
from tests.accounts.factories import add_second_factor, make_member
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
from tests.coal_units.factories import make_reviewer, make_station


def control(page, path):
    return page.locator(f"[name='inputs.{path}']")


def sign(page):
    tick(page.locator("[name=attest]"))
    type_password_and_code(page)


def register(page):
    follow(page, "Register a coal-fired unit")
    type_in(page.get_by_label("Name of the unit"), "North")
    enter(page)
    type_day(control(page, "unit.commissioned"), date(1970, 6, 1))
    type_in(control(page, "unit.capacity_mw"), "300")
    enter(page)
    expect(page.locator(".error-summary")).to_be_focused()
    assert_accessible(page)
    choose(page, "Province", "Québec")
    choose(page, "Role", "Owner and operator")
    type_in(control(page, "responsible_persons.0.share"), "100")
    enter(page)
    sign(page)


def apply_for_an_emergency(page):
    follow(page, "North")
    follow(page, "Start Application for an emergency", "button")
    type_day(control(page, "arose_on"), timezone.localdate())
    pick(page.get_by_label("An extraordinary, unforeseen"))
    type_in(control(page, "disruption"), "Ice brought the lines down.")
    type_in(control(page, "benefit"), "It supplies the town.")
    follow(page, "Save and review", "button")
    follow(page, "Attach a document")
    choose_file(page.get_by_label("File"), "proof.txt", b"Proof")
    follow(page, "Attach", "button")
    sign(page)


def test_a_unit_is_registered_exempted_and_reported_by_keyboard_alone(site, open_page):
    station = make_station()
    establishment = station.plant.establishment
    official = add_second_factor(make_member(establishment.operator.organization, Role.SIGNATORY, language="en"))
    page = on_a_phone(open_page, official)
    follow(page, establishment.name)
    register(page)

    desk = on_a_phone(open_page, make_reviewer(language="en"))
    follow(desk, "Registration report")
    follow(desk, "Assign the registration number")
    type_in(desk.get_by_label("Registration number"), "QC-001")
    enter(desk)

    page.goto("/")
    apply_for_an_emergency(page)
    desk.goto("/")
    follow(desk, "emergency")
    follow(desk, "Grant the application")
    type_in(desk.get_by_label("Reasons"), "The conditions are met.")
    follow(desk, "Grant the application", "button")
    expect(desk.locator(".summary-list").first).to_contain_text("QC-001")

    unit = Unit.objects.get()
    page.goto(unit.get_absolute_url())
    follow(page, "Start Report for 2021", "button")
    station.report(unit, 2021)
    page.reload()
    follow(page, "Review and sign")
    expect(page.locator("#signature")).to_contain_text("An authorized official must sign")
    sign(page)
    expect(page.locator("h1")).to_have_text("Declaration received")
