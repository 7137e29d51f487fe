"""A mill whose stack, boiler and capture act on one another, from its questions to its verifier and reviewer."""

import os
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.services import drafts
from apps.support.storage.files import read
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import click_through, looking, sign_in, wait_for_fields
from tests.declarations.factories import GAS, content_of, make_plant
from tests.protocols.helpers import monitored, reported
from tests.verification.factories import make_firm, make_mandate

look = looking("stacks")
EXPLANATION = "La chaudière 2 est entrée en service."


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_a_mill_answers_for_its_stack_its_capture_and_its_year(site, open_page, language, phone):
    plant = make_plant(name="Papeterie fictive")
    plant.file(40000, year=2020)
    declaration = plant.start(2021)
    fuels = [
        {"fuel": "wood_waste_wet", "quantity": "80000"},
        {"fuel": "natural_gas", "use": "industrial", "quantity": "1e6"},
    ]
    stack = plant.add(declaration, **monitored(104500, 2021, inputs={"fuels": fuels}), name="Cheminée")
    plant.add(declaration, inputs=GAS | {"quantity": "15000000"}, name="Chaudière 2", measured_by=str(stack.identity))
    captured = [{"operation": "transferred", "tonnes": "5000", "site": "Serres fictives", "contact": "1, rue Fictive"}]
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections={"captured": captured})
    plant.preparer.language = language
    plant.preparer.save()
    page = open_page(language=language, phone=phone)
    sign_in(page, plant.preparer)

    page.goto(stack.get_absolute_url())
    look(page, f"question-{language}")
    click_through(page.locator("button[value='same_fuel_unsettled:false']"))
    page.goto(reverse("declarations:sections", args=[declaration.pk]) + "?check=1")
    look(page, f"capture-{language}")
    page.locator("select[name$=upstream_of_monitor]").first.select_option("true")
    wait_for_fields(page)
    click_through(page.locator("#main-form .btn-primary").last)
    assert page.url.endswith(declaration.get_absolute_url())
    page.goto(reverse("declarations:findings", args=[declaration.pk]))
    look(page, f"checks-{language}")
    assert not content_of(declaration).result.can_submit
    page.locator("[name=change_unexplained-declaration]").fill(EXPLANATION)
    click_through(page.locator("#main-form button.btn-primary"))
    assert page.url.endswith(declaration.get_absolute_url())

    version = plant.sign(declaration, language=language)
    # 30,049.011 t from the gas, less 5,000 t that never reached the stack, and 756.6 t CO₂e of CH₄ and N₂O.
    assert version.summary["year"]["verification_co2e"] == 25806
    firm = make_firm(language=language)
    verifier = open_page(language=language, phone=phone)
    sign_in(verifier, firm.verifier)
    verifier.goto(make_mandate(version, firm=firm).get_absolute_url())
    expect(verifier.locator("main")).to_contain_text(EXPLANATION)
    expect(verifier.locator("caption").last).to_contain_text("cheminée" if language == "fr" else "stack")
    look(verifier, f"verifier-{language}")

    site.wait_for_worker()
    desk = open_page(language=language, phone=phone)
    sign_in(desk, make_ministry_member(language=language))
    desk.goto(reverse("review:case", args=[declaration.pk]))
    expect(desk.locator("main")).to_contain_text(EXPLANATION)
    look(desk, f"reviewer-{language}")
    if folder := os.environ.get("QC_SCREENSHOTS"):
        version.refresh_from_db()
        Path(folder, f"stacks-{language}.pdf").write_bytes(read(version.submission.sealed.pdf))


def test_a_filer_says_which_source_a_correction_splits(open_page):
    plant = make_plant()
    declaration = plant.correct(plant.file(60000).declaration, 30000)
    plant.add(declaration, **reported(31000), name="Four 2")
    page = open_page(javascript=False)
    sign_in(page, plant.preparer)
    page.goto(notice := reverse("declarations:correction", args=[declaration.pk]))
    expect(page.locator(".key-figures")).to_contain_text("61 000")
    look(page, "regrouping")
    page.get_by_label("« Four 2 » est nouvelle").select_option(label="Source 1")
    click_through(page.locator("#main-form button.btn-primary"))
    page.goto(notice)
    expect(page.locator(".key-figures dd").first).to_have_text("1 000 t éq. CO₂")
    assert not plant.sign(declaration).summary["correction"]["must_verify"]
