"""From the ministry's switch to the sealed PDF, with a real worker."""

import subprocess

from playwright.sync_api import expect

from apps.declarations.pdf_checks import check_pdf
from tests.browser.helpers import click, download, looking, sign_in, wait_for_fields
from tests.browser.test_filing import choose, sign
from tests.contaminants.factories import LISTING
from tests.declarations.factories import make_plant
from tests.editions.factories import administrator, publish
from tests.facilities.factories import make_installation

look = looking("contaminants")


def add_source(page, method, name):
    click(page, "Ajouter une source")
    look(page, "methods")
    click(page, method)
    page.get_by_label("Nom de la source").fill(name)
    click(page, "Continuer", "button")


def fill_row(page, table, **cells):
    for column, value in cells.items():
        page.locator(f"[name*={table}][name$={column}]").first.fill(value)


def test_an_emitter_declares_its_contaminants_and_gets_a_sealed_pdf(site, open_page, tmp_path):
    publish(**LISTING)
    plant, keeper = make_plant(), administrator(language="en")
    make_installation(plant.establishment, name="Chaufferie")
    desk = open_page(language="en")
    sign_in(desk, keeper)
    desk.goto("/editions/")
    click(desk, "Turn it on or off")
    look(desk, "switch")
    click(desk, "Turn it on", "button")

    page = open_page()
    sign_in(page, plant.signatory)
    page.goto(plant.establishment.get_absolute_url())
    look(page, "establishment")
    click(page, "Contaminants atmosphériques")
    click(page, "Commencer", "button")
    click(page, "Saisir les sources")
    add_source(page, "Calcul avec un facteur publié", "Chaudière, NOx")
    page.locator("[name$=activity]").fill("Mazout brûlé")
    choose(page, "Unité de mesure", "kL")
    page.get_by_label("Quantité dans l’année").fill("2 000")
    page.locator("select[name$=contaminant]").first.select_option(label="Oxydes d’azote")
    wait_for_fields(page)
    fill_row(page, "emissions", factor="6,6", origin="Recueil fictif, tableau 3")
    look(page, "factor-form")
    click(page, "Enregistrer et calculer", "button")
    expect(page.locator(".amounts")).to_contain_text("13,200")

    click(page, "Retour aux sources")
    add_source(page, "Bilan massique du soufre", "Chaudière, soufre")
    fill_row(page, "fuels", name="Mazout lourd", sulphur="1,603", quantity="4 000")
    look(page, "balance-form")
    click(page, "Enregistrer et calculer", "button")
    # 64.12 t of sulphur is 2,000 kmol.
    expect(page.locator(".amounts")).to_contain_text("128,120")
    expect(page.locator(".side-panel")).to_contain_text("Dioxyde de soufre : seuil atteint")
    look(page, "source")

    click(page, "Retour aux sources")
    click(page, "Retour aux tâches")
    click(page, "Combustibles, produits et matières premières")
    fill_row(page, "products", name="Briques", sulphur="0,03", quantity="55 000", unit="t")
    look(page, "schedule-b")
    click(page, "Enregistrer", "button")
    look(page, "tasks")
    click(page, "Relire et signer")
    look(page, "review")
    sign(page)
    expect(page.locator("h1")).to_have_text("Déclaration reçue")
    site.wait_for_worker()
    saved = download(page.get_by_role("link", name="Télécharger le PDF scellé").first)
    saved.save_as(pdf := tmp_path / "sealed.pdf")

    text = " ".join(subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout.split())
    wanted = ("Ce formulaire est provisoire", "128,12", "Seuil atteint", "Recueil fictif", "Briques", "Chaufferie")
    assert [part for part in wanted if part not in text] == []
    check = check_pdf(pdf.read_bytes())
    assert (check.seal.trusted, check.recomputes) == (True, True)

    desk.goto("/submissions/")
    click(desk, plant.establishment.name)
    expect(desk.get_by_role("row", name="Sulphur dioxide").first).to_contain_text("Yes")
    look(desk, "version")
