"""Download the workbook, fill it in, upload it."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import click_through, download, looking, sign_in
from tests.declarations.factories import content_of, make_plant
from tests.exchange.helpers import below, beside, opened
from tests.protocols.helpers import reported

WORDS = {
    "fr": [
        "Travailler dans un classeur",
        "Télécharger le classeur",
        "Voir ce qui change",
        "Remplacer",
        "Gaz",
        "Quantité brûlée",
    ],
    "en": ["Work in a workbook", "Download the workbook", "See what changes", "Replace", "Gas", "Quantity"],
}


def upload(page, path, button):
    page.locator("main input[type=file]").set_input_files(path)
    click_through(page.locator("main").get_by_role("button", name=button))


@pytest.mark.parametrize(("language", "javascript"), [("fr", True), ("en", False)])
def test_a_preparer_fills_in_the_workbook(open_page, tmp_path, language, javascript):
    work, export, see, replace, gas, quantity = WORDS[language]
    plant, page, path = make_plant(), open_page(language=language, javascript=javascript), tmp_path / "plant.xlsx"
    plant.preparer.language = language
    plant.preparer.save()
    declaration = plant.draft(100)
    plant.add(declaration)

    look = looking(f"exchange-{language}")

    sign_in(page, plant.preparer)
    page.goto(declaration.get_absolute_url())
    click_through(page.get_by_role("link", name=work))
    look(page, "files")
    saved = download(page.get_by_role("link", name=export))
    book = opened(saved.path().read_bytes())
    tonnes = below(book["Source 1"], gas).offset(2, 1)
    tonnes.value = "#REF!"
    book.save(path)
    upload(page, path, see)
    expect(page.get_by_role("row", name=f"Source 1 {tonnes.row} C")).to_contain_text("#REF!")
    look(page, "problems")

    tonnes.value, beside(book["Boiler"], quantity).value = 250, "?"
    book.save(path)
    upload(page, path, see)
    expect(page.get_by_role("row", name="Source 1 100 250")).to_be_visible()
    look(page, "preview")
    click_through(page.locator("main").get_by_role("button", name=replace))
    assert page.url.endswith(declaration.get_absolute_url())
    assert content_of(declaration).result.total_co2e == 250


def test_the_worker_reads_a_large_file_while_the_page_waits(page, tmp_path):
    plant, path = make_plant(), tmp_path / "large.json"
    path.write_text(json.dumps({"report_year": 2016, "sources": [reported(5)]}) + " " * 3_000_000)
    sign_in(page, plant.preparer)
    page.goto(f"/declarations/{plant.draft(100).pk}/exchange/")
    upload(page, path, "Voir ce qui change")
    click_through(page.locator("main").get_by_role("button", name="Remplacer"))
    expect(page.locator("main")).to_contain_text("Le brouillon reprend maintenant")
