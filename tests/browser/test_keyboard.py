"""A filing by keyboard alone. At each stop, the focus is marked and nothing covers it."""

import pytest
from django.core.cache import cache
from django.urls import reverse
from playwright.sync_api import expect

from tests.accounts.factories import PASSWORD
from tests.browser.helpers import lasting_code
from tests.declarations.factories import make_plant

MOST_STOPS = 120
FAULT_OF_FOCUS = """() => {
  const focused = document.activeElement;
  if (focused === document.body) return "";
  const name = focused.outerHTML.slice(0, 160);
  if (getComputedStyle(focused).outlineStyle === "none") return `No outline on ${name}`;
  const box = focused.getClientRects()[0];
  const middle = (start, end, limit) => (Math.max(start, 0) + Math.min(end, limit)) / 2;
  const [x, y] = [middle(box.left, box.right, innerWidth), middle(box.top, box.bottom, innerHeight)];
  const top = document.elementFromPoint(x, y);
  return focused.contains(top) ? "" : `${top?.outerHTML.slice(0, 160)} covers ${name}`;
}"""


def reach(target):
    page = target.page
    target.wait_for()
    for _ in range(MOST_STOPS):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
        assert page.evaluate(FAULT_OF_FOCUS) == ""
    pytest.fail(f"Tab never reaches {target}")


def follow(page, name, role="link"):
    reach(page.locator("main").get_by_role(role, name=name).first)
    enter(page)


def enter(page):
    with page.expect_navigation():
        page.keyboard.press("Enter")


def type_in(field, text):
    reach(field)
    field.page.keyboard.press("ControlOrMeta+a")
    field.page.keyboard.type(text)


def choose(page, label, option):
    """A choice may draw the form again, and the focus must stay where it was."""
    field = page.get_by_label(label).first
    reach(field)
    for _ in range(field.locator("option").all_inner_texts().index(option)):
        page.keyboard.press("ArrowDown")
        expect(page.locator("[aria-busy]")).to_have_count(0)
        expect(field).to_be_focused()
    expect(field.locator("option:checked")).to_have_text(option)


@pytest.mark.parametrize("phone", [False, True])
def test_a_declaration_is_filed_by_keyboard_alone(site, open_page, phone):
    plant, page = make_plant(), open_page(phone=phone)
    plant.file(12000, year=2015)
    page.goto(reverse("account_login"))
    type_in(page.locator("[name=login]"), plant.signatory.email)
    type_in(page.locator("[name=password]"), PASSWORD)
    enter(page)
    type_in(page.locator("[name=code]"), lasting_code())
    enter(page)
    # A code works once. Forgetting it spares the wait for the next.
    cache.clear()

    follow(page, "Commencer la déclaration de gaz à effet de serre 2016")
    reach(page.get_by_label("Partir des sources"))
    page.keyboard.press("Space")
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
    reach(page.locator("[name=attest]"))
    page.keyboard.press("Space")
    type_in(page.locator("[name=password]"), PASSWORD)
    type_in(page.locator("[name=code]"), lasting_code())
    enter(page)
    expect(page.locator("h1")).to_have_text("Déclaration reçue")
