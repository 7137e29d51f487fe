"""An emitter's year by keyboard alone."""

import pytest
from playwright.sync_api import expect

from tests.browser.keyboard import choose, enter, follow, sign_in_by_keyboard, tick, type_in, type_password_and_code
from tests.declarations.factories import make_plant


@pytest.mark.parametrize("phone", [False, True])
def test_a_declaration_is_filed_by_keyboard_alone(site, open_page, phone):
    plant, page = make_plant(), open_page(phone=phone)
    plant.file(12000, year=2015)
    sign_in_by_keyboard(page, plant.signatory)

    follow(page, "Commencer la déclaration de gaz à effet de serre 2016")
    tick(page.get_by_label("Partir des sources"))
    follow(page, "Commencer", "button")
    follow(page, "Saisir les sources")
    follow(page, "Ajouter une source")
    follow(page, "Combustible brûlé, avec les facteurs par défaut")
    type_in(page.get_by_label("Nom de la source"), "Chaudière")
    enter(page)
    choose(page, "Combustible", "Gaz naturel")
    choose(page, "Type d’utilisation", "Usages industriels")
    type_in(page.get_by_label("Quantité brûlée"), "6 000 000,5")
    enter(page)
    # 229,920.019 GJ gives 11,268.380 t of CO₂, 0.222 t of CH₄ and 0.198 t of N₂O.
    expect(page.locator(".side-panel .key-figure")).to_contain_text("11 335")

    follow(page, "Retour aux sources")
    follow(page, "Retour aux tâches")
    follow(page, "Réviser et signer")
    tick(page.locator("[name=attest]"))
    type_password_and_code(page)
    expect(page.locator("h1")).to_have_text("Déclaration reçue")
