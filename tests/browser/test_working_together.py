"""A head office's table, a draft that goes to a signatory and back, and the limiting of a member."""

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.models import ImportedYear
from apps.support.accounts.models import Membership, Role
from tests.accounts.factories import make_member
from tests.browser.helpers import click_through, download, looking, sign_in
from tests.declarations.factories import make_plant
from tests.facilities.factories import make_establishment, make_operator

YEAR = timezone.localdate().year - 1
look = looking("together")


def plant_with_a_past(operator, name, tonnes, last=YEAR - 1):
    plant = make_plant(make_establishment(operator, name=name))
    for year in range(YEAR - 5, last + 1):
        total = tonnes + (YEAR - year) * tonnes // 25
        ImportedYear.objects.create(establishment=plant.establishment, year=year, total_co2e=total, verification_co2e=0)
    return plant


@pytest.mark.parametrize("phone", [False, True])
def test_a_draft_goes_to_the_signatory_and_back(open_page, phone):
    operator, other = make_operator("Aliments fictifs inc."), make_operator("Minéraux fictifs ltée")
    plant = plant_with_a_past(operator, "Laiterie fictive de la Côte", 12000)
    plant.draft(9000, 2500, year=YEAR)
    plant_with_a_past(operator, "Brasserie fictive", 15000).file(14200, year=YEAR)
    plant_with_a_past(other, "Carrière fictive du Nord", 21000, last=YEAR - 3)
    Membership.objects.create(user=plant.preparer, organization=other.organization, role=Role.PREPARER)
    preparer, signatory = open_page(phone=phone), open_page(phone=phone)

    sign_in(preparer, plant.preparer)
    click_through(preparer.get_by_role("link", name="Poursuivre le brouillon"))
    click_through(preparer.get_by_role("link", name="Envoyer à un signataire"))
    preparer.get_by_label(plant.signatory.email).check()
    preparer.get_by_label("Message").fill("Les douze factures sont saisies.")
    look(preparer, "send")
    click_through(preparer.get_by_role("button", name="Envoyer le brouillon"))

    sign_in(signatory, plant.signatory)
    click_through(signatory.get_by_role("link", name="Laiterie fictive de la Côte, Déclaration"))
    look(signatory, "sign")
    click_through(signatory.get_by_role("link", name="Renvoyer avec des commentaires"))
    signatory.get_by_label("Commentaire sur «\xa0Source 2\xa0»").fill("Il manque la livraison de décembre.")
    look(signatory, "send-back")
    click_through(signatory.get_by_role("button", name="Renvoyer le brouillon"))
    expect(signatory.get_by_text("Le brouillon a été renvoyé")).to_be_visible()

    preparer.goto("/")
    expect(preparer.get_by_text("Il manque la livraison de décembre.")).to_be_visible()
    look(preparer, "home")
    saved = download(preparer.get_by_role("link", name="Exporter le tableau (CSV)"))
    assert "Carrière fictive du Nord" in saved.path().read_text(encoding="utf-8")
    click_through(preparer.get_by_role("link", name="Donner suite aux commentaires"))
    look(preparer, "sent-back")
    click_through(preparer.locator(".notice").get_by_role("link", name="Source 2"))
    expect(preparer.get_by_text("Il manque la livraison de décembre.")).to_be_visible()
    look(preparer, "source")


def test_an_administrator_limits_a_member_on_a_phone(open_page):
    operator, page = make_operator(), open_page(phone=True)
    for name in ("Brasserie fictive", "Laiterie fictive"):
        make_establishment(operator, name=name)
    member = make_member(operator.organization, Role.READER)
    sign_in(page, make_member(operator.organization, Role.ADMINISTRATOR))
    page.goto(reverse("accounts:change_roles", args=[operator.pk, member.public_id]))
    page.get_by_label("Seulement ceux qui sont cochés").check()
    page.get_by_label("Laiterie fictive").check()
    look(page, "roles")
    click_through(page.get_by_role("button", name="Enregistrer"))
    expect(page.get_by_text("Seulement pour\xa0: Laiterie fictive")).to_be_visible()
    look(page, "members")
