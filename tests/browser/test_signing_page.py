"""The signing page: its summary, its detail part by part, and the draft's PDF."""

import json
import subprocess

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.models import Draft, ImportedYear
from apps.declarations.services import drafts
from apps.protocols.declaration import read_declaration
from tests.browser.helpers import click_through, download, looking, sign_in
from tests.declarations.factories import GAS, make_plant
from tests.sealing.test_every_pdf import MILL

look = looking("signing")


@pytest.fixture
def mill(site):
    plant, file = make_plant(name="Fabrique fictive"), read_declaration(json.loads(MILL.read_text(encoding="utf-8")))
    ImportedYear.objects.create(
        establishment=plant.establishment, year=file.report_year - 1, total_co2e=720_000, verification_co2e=47_000
    )
    declaration = plant.start(file.report_year)
    drafts.fill_draft(Draft.objects.get(declaration=declaration), file)
    dryer = plant.add(declaration, inputs=GAS, name="Séchoir", monitoring_system=True)
    why = {(str(dryer.identity), "monitoring_required"): "L’analyseur a été hors service de février à décembre."}
    drafts.justify(plant.preparer, declaration, why, timezone.now())
    return plant.signatory, f"{declaration.get_absolute_url()}sign/"


def test_the_detail_unfolds_in_place_and_the_draft_is_given_as_a_pdf(mill, page):
    signatory, address = mill
    sign_in(page, signatory)
    page.goto(address)
    look(page, "mill")
    assert page.evaluate("document.documentElement.scrollHeight") < 2500
    page.locator("[name=password]").fill("kept")
    for part in page.locator(".report-part").all():
        part.locator("summary").first.click()
        expect(part.locator(".part-content")).to_be_visible()
    expect(page.locator("#part-results")).to_contain_text("Émissions par gaz")
    expect(page.locator("[name=password]")).to_have_value("kept")
    look(page, "mill-unfolded")

    click_through(page.get_by_role("link", name="Obtenir le tout en PDF"))
    button = page.get_by_role("link", name="Télécharger le PDF du brouillon")
    expect(button).to_be_visible(timeout=60_000)
    look(page, "draft-pdf")
    saved = download(button)
    text = subprocess.run(["pdftotext", saved.path(), "-"], capture_output=True, text=True, check=True).stdout
    assert "ni signé ni transmis" in text


def test_the_detail_opens_on_a_phone_without_javascript(mill, open_page):
    signatory, address = mill
    page = open_page(phone=True, javascript=False)
    sign_in(page, signatory)
    page.goto(address)
    look(page, "mill")
    page.locator("#part-sources summary").click()
    click_through(page.locator("#part-sources a"))
    expect(page.get_by_role("link", name="Four de récupération")).to_be_visible()
    click_through(page.get_by_role("link", name="Retour à la page de signature"))
    expect(page.locator("[name=attest]")).to_be_visible()
