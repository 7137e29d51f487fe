"""From sign-in to the sealed PDF, with a real worker."""

import subprocess

import pytest
from playwright.sync_api import expect

from apps.declarations.pdf_checks import check_pdf
from tests.accounts.factories import PASSWORD, current_code, make_ministry_member
from tests.browser.helpers import click, click_through, download, looking, sign_in, wait_for_fields
from tests.declarations.factories import GAS, make_plant
from tests.facilities.factories import make_installation

NAME = "Côté & Frères « Nord » <b> =1+1"


look = looking("filing")


def choose(page, label, option):
    page.get_by_label(label).first.select_option(label=option)
    if page.context.has_javascript:
        wait_for_fields(page)
    else:
        click(page, "Mettre à jour", "button")


def sign(page):
    page.locator("[name=attest]").check()
    page.locator("[name=password]").fill(PASSWORD)
    page.locator("[name=code]").fill(current_code())
    click_through(page.locator("#signature button"))


@pytest.mark.parametrize("javascript", [True, False])
def test_an_emitter_files_and_gets_a_sealed_pdf(site, open_page, tmp_path, javascript):
    plant, analyst = make_plant(name=NAME), make_ministry_member(language="en")
    make_installation(plant.establishment, name="Chaufferie")
    year_before = plant.start(2015)
    plant.add(year_before, inputs=GAS | {"quantity": "6350000"}, name=NAME)
    plant.sign(year_before)
    page = open_page(javascript=javascript)
    sign_in(page, plant.signatory)
    look(page, "home")
    page.goto(f"/establishments/{plant.establishment.pk}/declare/greenhouse_gases/?year=2016")
    page.get_by_label("Partir des sources").uncheck()
    click(page, "Commencer", "button")
    look(page, "empty")
    click(page, "Saisir les sources")
    click(page, "Ajouter une source")
    look(page, "methods")
    click(page, "Combustible brûlé, avec les facteurs par défaut")
    page.get_by_label("Nom de la source").fill(NAME)
    click(page, "Continuer", "button")

    choose(page, "Combustible", "Gaz naturel")
    click(page, "Enregistrer et calculer", "button")
    expect(page.locator("main")).to_contain_text("ne peut pas encore être calculée")
    look(page, "incomplete")
    choose(page, "Type d’utilisation", "Usages industriels")
    page.get_by_label("20 °C, celle du règlement").check()
    page.get_by_label("Quantité brûlée").first.fill("6 000 000,5")
    click(page, "Enregistrer et calculer", "button")
    # 229,920.019 GJ gives 11,268.380 t of CO₂, 0.222 t of CH₄ and 0.198 t of N₂O.
    expect(page.locator(".side-panel .key-figure")).to_contain_text("11 335")
    expect(page.locator("main")).to_contain_text("Tableau 1-4")
    look(page, "source")

    click(page, "Retour aux sources")
    look(page, "sources")
    click(page, "Retour aux tâches")
    look(page, "tasks")
    click(page, "Relire et signer")
    look(page, "review")
    sign(page)
    expect(page.locator("h1")).to_have_text("Déclaration reçue")
    site.wait_for_worker()
    if not javascript:
        page.reload()
    saved = download(page.get_by_role("link", name="Télécharger le PDF scellé").first)
    look(page, "receipt")
    saved.save_as(pdf := tmp_path / "sealed.pdf")

    assert "Signature is Valid" in subprocess.run(["pdfsig", pdf], capture_output=True, text=True).stdout
    text = " ".join(subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout.split())
    assert [
        part
        for part in (NAME, "11 335", "j’atteste", "qc-2016", "49,01", plant.establishment.operator.neq)
        if part not in text
    ] == []
    check = check_pdf(pdf.read_bytes())
    assert (check.seal.trusted, check.recomputes) == (True, True)
    assert any(NAME in mail.subject and "scellé" in mail.subject for mail in site.mail(plant.signatory.email))

    desk = open_page(language="en", phone=not javascript)
    sign_in(desk, analyst)
    desk.goto("/submissions/")
    look(desk, "submissions")
    click(desk, NAME)
    expect(desk.locator(".key-figures")).to_contain_text("11,335")
    look(desk, f"version-{javascript}")
