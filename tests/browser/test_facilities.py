import pytest
from django.urls import reverse
from playwright.sync_api import expect

from apps.support.accounts.models import Role
from tests.accounts.factories import make_member, make_ministry_member, make_user
from tests.browser.helpers import click_through, looking, sign_in
from tests.facilities.factories import (
    DESCRIPTION,
    OPERATOR,
    make_establishment,
    make_imported_establishment,
    make_installation,
    make_operator,
)

look = looking("facilities")


def fill(page, values):
    for name, value in values.items():
        field = page.locator(f"main [name={name}]")
        (field.select_option if name in ("region", "sector") else field.fill)(value)


def click(page, name, role="link"):
    click_through(page.get_by_role(role, name=name).first)


@pytest.fixture
def signed_in(open_page):
    def signed_in(user, **options):
        page = open_page(language=user.language, **options)
        sign_in(page, user)
        return page

    return signed_in


def test_from_registration_to_a_described_establishment(signed_in):
    page, desk = signed_in(make_user()), signed_in(make_ministry_member())
    click(page, "Inscrire un exploitant")
    fill(page, OPERATOR | {"name": "Côté & Frères « Nord »", "neq": "123"})
    page.get_by_label("Préparateur").check()
    click(page, "Transmettre au ministère", "button")
    look(page, "register")
    fill(page, {"neq": "2200 000 001"})
    click(page, "Transmettre au ministère", "button")
    expect(page.get_by_text("En attente d’approbation")).to_be_visible()

    desk.goto("/")
    click(desk, "1 demande attend une décision")
    click(desk, "Côté & Frères « Nord »")
    look(desk, "decision")
    desk.get_by_label("Approuver").check()
    click(desk, "Enregistrer la décision", "button")

    page.goto("/")
    look(page, "home")
    click(page, "Côté & Frères « Nord »")
    click(page, "Ajouter un établissement")
    fill(page, {"name": "Usine fictive"})
    look(page, "describe")
    click(page, "Enregistrer", "button")
    click(page, "Compléter les renseignements")
    fill(page, DESCRIPTION | {"npri_id": "00983"})
    click(page, "Enregistrer", "button")
    click(page, "Ajouter une installation")
    fill(page, {"name": "Chaufferie", "description": "Deux chaudières"})
    click(page, "Enregistrer", "button")
    expect(page.get_by_text("À fournir avant")).to_have_count(0)
    expect(page.get_by_role("link", name="Chaufferie")).to_be_visible()
    look(page, "establishment")
    desk.goto(reverse("facilities:directory"))
    look(desk, "directory")


def test_change_of_operator_in_english_on_a_phone(signed_in):
    establishment, buyer = make_establishment(name="Cimenterie fictive"), make_operator("Acquéreur fictif")
    make_installation(establishment)
    make_imported_establishment(name="Cimenterie importée")
    page = signed_in(make_member(buyer.organization, Role.ADMINISTRATOR, language="en"), phone=True)
    page.goto(buyer.get_absolute_url())
    look(page, "operator")
    click(page, "Take over an establishment")
    fill(page, {"q": "cimenterie"})
    click(page, "Search", "button")
    look(page, "find")
    click(page, "Cimenterie fictive")
    fill(page, {"effective_on": "2023-07-01", "explanation": "Sale of the plant"})
    click(page, "Send to the ministry", "button")

    desk = signed_in(make_ministry_member(language="en"))
    desk.goto(page.url)
    look(desk, "change")
    desk.get_by_label("Approve").check()
    click(desk, "Record the decision", "button")

    page.goto(establishment.get_absolute_url())
    expect(page.get_by_text("Files for 2022 and earlier years")).to_be_visible()
    expect(page.get_by_text("Responsable fictif")).to_have_count(0)
    look(page, "taken-over")
    seller = signed_in(make_member(establishment.operator.organization, Role.PREPARER, language="en"))
    seller.goto(establishment.get_absolute_url())
    expect(seller.get_by_text("Responsable fictif")).to_be_visible()
    look(seller, "former")
