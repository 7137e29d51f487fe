"""A cement plant's reference units, from the form to the sealed PDF, and what the ministry records of it."""

import json
import subprocess
from pathlib import Path

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.models import Draft
from apps.declarations.services import drafts
from apps.protocols.declaration import read_declaration
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import click, looking, sign_in
from tests.browser.test_coal_units import enter
from tests.browser.test_filing import sign
from tests.declarations.factories import make_plant

CEMENT = json.loads(Path("apps/support/demo/plants/cement_plant.json").read_text())
# The intensity is last year's, 690,000 t ÷ 845,000 t, which stands under this year's.
WORDS = {
    "fr": ("Unités étalons", "Enregistrer", "0,8166", "Intensité"),
    "en": ("Reference units", "Save", "0.8166", "Intensity"),
}

look = looking("reference-units")


@pytest.mark.parametrize("language", ["fr", "en"])
def test_a_cement_plant_declares_its_reference_units(site, open_page, tmp_path, language):
    task, save, intensity, heading = WORDS[language]
    plant, now = make_plant(name="Cimenterie fictive"), timezone.now()
    plant.signatory.language = language
    plant.signatory.save()
    before = plant.draft(690000, year=2024)
    units = [{"name": "Clinker", "unit": "t", "quantity": "845000"}]
    drafts.save_draft(plant.preparer, before, None, now, sections={"reference_units": units})
    plant.sign(before)
    declaration = plant.start(2025)
    sent = [{"operation": "transferred", "tonnes": "1200", "site": "Serres fictives", "contact": "1, rue Fictive"}]
    file = {"report_year": 2025, "sources": CEMENT["sources"], "captured": sent}
    drafts.fill_draft(Draft.objects.get(), read_declaration(json.dumps(file)))
    drafts.justify(plant.preparer, declaration, {(None, "change_unexplained"): "Sources détaillées."}, now)
    heating = Draft.objects.get().sources.get(name="Chauffage des bâtiments")

    page = open_page(language=language)
    sign_in(page, plant.signatory)
    page.goto(declaration.get_absolute_url())
    look(page, f"tasks-{language}")
    click(page, task)
    look(page, f"empty-{language}")
    enter(page, {"reference_units.0.name": "Clinker", "reference_units.0.quantity_from": "clinker"})
    enter(page, {"reference_unit_sources.0.source": str(heating.identity)})
    enter(page, {"reference_unit_sources.0.reference_unit": "none"})
    click(page, save, "button")
    click(page, task)
    expect(page.locator("main")).to_contain_text(intensity)
    look(page, f"filled-{language}")
    page.goto(f"{declaration.get_absolute_url()}details/")
    look(page, f"transfers-{language}")
    page.goto(f"{declaration.get_absolute_url()}sign/")
    sign(page)
    site.wait_for_worker()
    declaration.refresh_from_db()
    pdf = tmp_path / "sealed.pdf"
    pdf.write_bytes(page.request.get(f"{declaration.in_force.get_absolute_url()}sealed.pdf").body())
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout
    assert [part for part in (task, heading, intensity) if part not in text] == []

    desk = open_page(language=language)
    sign_in(desk, make_ministry_member(language=language))
    desk.goto("/review/transfers/?year=2025")
    look(desk, f"ministry-transfers-{language}")
    desk.goto(f"{plant.establishment.get_absolute_url()}coverage/")
    desk.locator("[name=covered_from]").fill("2013")
    click(desk, save, "button")
    expect(desk.locator("main")).to_contain_text("2013")
    desk.goto(f"{plant.establishment.get_absolute_url()}coverage/")
    look(desk, f"market-{language}")
