"""Nothing is lost: saving as one types, going back, and the history."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from apps.declarations.models import Draft, DraftSource
from tests.accounts.factories import PASSWORD
from tests.browser import keyboard
from tests.browser.helpers import click_through, looking, sign_in
from tests.browser.test_plant import CUBIC_METRES, paste, press, sign
from tests.declarations.factories import GAS, content_of, make_plant
from tests.declarations.test_pages import url
from tests.plant.test_fuel_sheet import CHOICES, inputs_of, months

look = looking("drafts")
BILLS = [f"{row['start']}\t{row['end']}\t{row['quantity']}" for row in months(2016, CUBIC_METRES)]


@pytest.fixture
def plant(site):
    return make_plant()


def open_form(page, plant, inputs=GAS, method="qc1.default_heat_value"):
    source = plant.add(plant.start(), method, inputs, name="Chaudière")
    sign_in(page, plant.signatory)
    page.goto(url("edit_source", source.draft, source))
    return source


def field(page, name):
    return page.locator(f"[name='inputs.{name}']")


def is_saved(page):
    expect(page.locator("#saving-status")).to_have_text("Enregistré")


def test_twelve_pasted_months_outlive_a_link_and_the_way_back_makes_no_conflict(page, plant):
    source = open_form(page, plant, CHOICES)
    paste(field(page, "periods.0.start"), BILLS)
    field(page, "periods.0.quantity").fill("742001")
    click_through(page.locator(".breadcrumb a").first)
    assert inputs_of(source)["periods"] == months(2016, [742001, *CUBIC_METRES[1:]])
    assert content_of(source.draft.declaration).result.can_submit

    page.go_back()
    field(page, "periods.11.quantity").fill("54 3")
    expect(page.locator("#typed-checks")).to_contain_text("« 54 3 » n’est pas un nombre")
    expect(field(page, "periods.11.quantity")).to_have_attribute("aria-invalid", "true")
    look(page, "wrong-value")
    field(page, "periods.11.quantity").fill("542 999")
    # 6,000,000 m³ at 20 °C is 229,920 GJ, so 11,334.4 t.
    expect(page.locator("#running-total")).to_contain_text("11 335")
    expect(page.locator("#typed-checks li, #conflict, [aria-invalid]")).to_have_count(0)
    press(page, "Enregistrer et calculer")
    expect(page.locator("main")).to_contain_text("La source a été enregistrée")


def test_a_lost_connection_is_told_blocks_the_cut_number_and_is_made_up_for(page, plant, faults):
    source = open_form(page, plant)
    page.clock.install()
    page.clock.pause_at("2100-01-01")
    field(page, "quantity").fill("74")
    page.clock.run_for(700)
    is_saved(page)
    page.context.set_offline(True)
    field(page, "quantity").fill("742 000")
    page.clock.run_for(700)
    expect(page.locator("#saving-status")).to_contain_text("Non enregistré")
    assert (inputs_of(source)["quantity"], content_of(source.draft.declaration).result.can_submit) == ("74", False)
    page.context.set_offline(False)
    is_saved(page)
    page.clock.resume()
    press(page, "Retour aux sources")
    assert (inputs_of(source)["quantity"], content_of(source.draft.declaration).result.can_submit) == ("742000", True)
    assert all("ERR_INTERNET_DISCONNECTED" in fault for fault in faults)
    faults.clear()


def test_a_colleagues_save_is_told_and_only_save_replaces_it(page, open_page, plant):
    source, other = open_form(page, plant), open_page(phone=True)
    sign_in(other, plant.preparer)
    other.goto(page.url)
    field(page, "quantity").fill("111")
    is_saved(page)
    field(other, "quantity").fill("222")
    expect(other.locator("#saving-status")).to_be_in_viewport()
    expect(other.locator("#conflict")).to_be_visible()
    press(other, "Enregistrer et calculer")
    expect(other.locator("#saving-status")).to_contain_text("Non enregistré")
    look(other, "conflict")
    assert inputs_of(source)["quantity"] == "111"
    press(other, "Enregistrer et calculer")
    assert inputs_of(source)["quantity"] == "222"
    other.go_back()
    expect(field(other, "quantity")).to_have_value("222")


def test_what_is_typed_after_the_sign_in_has_expired_is_saved_once_signed_in_again(page, plant):
    source = plant.add(plant.start())
    sign_in(page, plant.preparer)
    page.goto(url("edit_source", source.draft, source))
    Session.objects.all().delete()
    field(page, "quantity").fill("424 242")
    expect(page.locator("#saving-status")).to_contain_text("Non enregistré")
    press(page, "Enregistrer et calculer")
    page.locator("[name=login]").fill(plant.preparer.email)
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    is_saved(page)
    assert inputs_of(source)["quantity"] == "424242"


def test_notes_and_justifications_save_as_typed(page, plant):
    source = open_form(page, plant, {"fuel": "diesel", "quantity": "20000"})
    page.goto(url("notes", source.draft))
    page.locator("textarea").fill("Deux\nlignes")
    is_saved(page)
    page.goto(url("findings", source.draft))
    page.locator("textarea").first.fill("Aucune analyse")
    press(page, "Ouvrir", "link")
    source.refresh_from_db()
    assert (Draft.objects.get().notes.split(), [*source.justifications.values()]) == (
        ["Deux", "lignes"],
        ["Aucune analyse"],
    )


@pytest.mark.parametrize("javascript", [True, False])
def test_going_back_makes_no_second_source_and_shows_a_filed_declaration_as_filed(open_page, plant, javascript):
    page, declaration = open_page(javascript=javascript), plant.draft(100)
    sign_in(page, plant.signatory)
    page.goto(url("add_source", declaration) + "?method=qc1.default_heat_value")
    page.get_by_label("Nom de la source").fill("Four")
    press(page, "Continuer")
    field(page, "quantity").fill("12")
    click_through(page.get_by_role("button", name="Retour aux sources"))
    expect(page.locator("h1")).to_have_text("Sources")
    page.go_back()
    expect(field(page, "quantity")).to_have_value("12")
    page.go_back()
    press(page, "Continuer")
    assert [source.inputs.get("quantity") for source in DraftSource.objects.filter(name="Four")] == ["12"]

    DraftSource.objects.filter(name="Four").delete()
    page.goto(url("declaration", declaration))
    press(page, "Relire et signer", "link")
    sign(page)
    for _page in ("signing", "tasks"):
        page.go_back()
        expect(page.locator("main")).to_contain_text("Version en vigueur")
        expect(page.locator("[name=attest], .notice-error")).to_have_count(0)


def test_a_page_brought_back_from_the_browsers_memory_is_read_again(page, plant):
    declaration = plant.draft(100)
    sign_in(page, plant.signatory)
    page.goto(url("declaration", declaration))
    plant.sign(declaration)
    # A driven browser keeps no page in memory, so this is the event with which it would show one again.
    page.evaluate("dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }))")
    expect(page.locator("main")).to_contain_text("Version en vigueur")


@pytest.mark.parametrize("javascript", [True, False])
def test_a_tick_that_going_back_puts_back_is_in_sight(open_page, plant, javascript):
    page, declaration = open_page(javascript=javascript), plant.start()
    sign_in(page, plant.signatory)
    page.goto(f"/declarations/{declaration.pk}/equipment/")
    page.locator("#other-equipment summary").click()
    tick = page.locator("#other-equipment .tick input").first
    tick.check()
    press(page, "Choisir dans la liste", "link")
    page.go_back()
    expect(tick).to_be_checked()
    expect(tick).to_be_visible()


@pytest.mark.parametrize(("javascript", "phone"), [(True, True), (False, False)])
def test_a_unit_a_copy_a_method_and_a_removal_are_in_the_history_and_undone(open_page, plant, javascript, phone):
    page = open_page(javascript=javascript, phone=phone)
    inputs = CHOICES | {"periods": months(2016, CUBIC_METRES, heat_value="1030 MJ/m³")}
    source = open_form(page, plant, inputs, "qc1.measured_heat_value")
    expect(page.locator(".entry-note:visible")).to_have_count(1)
    look(page, "likely-unit")
    page.goto(url("findings", source.draft))
    look(page, "findings")
    press(page, "12 valeurs en Btu")
    page.goto(source.get_absolute_url())
    press(page, "Dupliquer", "link")
    look(page, "duplicate")
    press(page, "Continuer")
    page.goto(url("change_method", source.draft, source) + "?method=qc1.steam")
    look(page, "change-method")
    press(page, "Changer de méthode")
    page.goto(url("remove_source", source.draft, source))
    press(page, "Retirer la source")

    keyboard.follow(page, "Historique du brouillon")
    look(page, "history")
    keyboard.follow(page, "Récupérer")
    keyboard.follow(page, "Rétablir", "button")
    press(page, "Voir qui a modifié", "link")
    click_through(page.locator(".change-list > li", has_text="Btu").get_by_role("link", name="Remettre").last)
    look(page, "restore")
    press(page, "Rétablir")
    assert (inputs_of(source), source.method) == (inputs, "qc1.measured_heat_value")
