"""The privacy notice, help, and an account's end, on a phone and in French."""

import json

from django.urls import reverse
from playwright.sync_api import expect

from apps.support.accounts.models import Role
from apps.support.help.topics import TOPICS
from tests.accounts.factories import PASSWORD, make_ministry_member
from tests.browser.helpers import click_through, download, looking, sign_in
from tests.declarations.factories import make_plant

look = looking("privacy")


def follow(page, name):
    click_through(page.get_by_role("link", name=name, exact=True))


def press(page, name):
    click_through(page.get_by_role("button", name=name, exact=True))


def test_help_from_any_page(open_page):
    page = open_page(phone=True)
    page.goto(reverse("account_login"))
    look(page, "sign-in")
    follow(page, "Aide")
    look(page, "help")
    for topic in TOPICS:
        page.goto(reverse("help:page", args=[topic]))
        look(page, f"help-{topic}")


def test_a_preparer_leaves_and_is_anonymized(open_page):
    plant, own, ministry = make_plant(), open_page(phone=True), open_page()
    plant.file(12000)
    sign_in(ministry, make_ministry_member(Role.ADMINISTRATOR))
    follow(ministry, "Personnes")
    follow(ministry, "Rédiger l’avis de confidentialité")
    for label in ("Résumé en français", "Résumé en anglais"):
        ministry.get_by_label(label).fill("Un organisme fictif recueille ces renseignements pour une démonstration.")
    for label in ("Avis complet en français", "Avis complet en anglais"):
        ministry.get_by_label(label).fill("# À qui écrire\nÉcrivez à vie-privee@example.test.")
    look(ministry, "writing")
    press(ministry, "Publier")
    expect(ministry.get_by_role("heading", name="À qui écrire")).to_be_visible()

    sign_in(own, plant.preparer)
    look(own, "home")
    follow(own, "Avis de confidentialité")
    look(own, "notice")
    follow(own, "Télécharger vos renseignements personnels")
    own.get_by_label("Votre mot de passe").fill(PASSWORD)
    look(own, "export")
    saved = download(own.get_by_role("button", name="Télécharger", exact=True))
    assert json.loads(saved.path().read_bytes())["account"]["email"] == plant.preparer.email
    follow(own, "Annuler")
    look(own, "account")
    follow(own, "Fermer votre compte")
    own.get_by_label("Votre mot de passe").fill(PASSWORD)
    look(own, "close")
    press(own, "Fermer votre compte")
    expect(own.get_by_role("status")).to_have_text("Votre compte a été fermé")

    ministry.goto(reverse("accounts:person", args=[plant.preparer.public_id]))
    look(ministry, "closed")
    follow(ministry, "Anonymiser le compte")
    ministry.get_by_label("Motif").fill("Demande écrite")
    ministry.get_by_label("Je comprends").check()
    look(ministry, "anonymize")
    press(ministry, "Anonymiser le compte")
    expect(ministry.get_by_role("heading", level=1)).to_have_text(f"Anonyme {plant.preparer.pk}")
    look(ministry, "anonymized")
    ministry.goto(reverse("privacy:close_person", args=[plant.signatory.public_id]))
    look(ministry, "close-signatory")
    ministry.goto(reverse("privacy:anonymize", args=[plant.signatory.public_id]))
    look(ministry, "retained")
