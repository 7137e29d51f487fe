"""From a body's registration to the report that the ministry reads, with a real worker."""

import os
import shutil
import subprocess
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.utils import timezone, translation
from playwright.sync_api import expect

from apps.support.sealing.checking import check_seal
from tests.accounts.factories import PASSWORD, add_second_factor, current_code, make_ministry_member, make_user
from tests.browser.helpers import click_through, download, follow, link_to, looking, sign_in, submit
from tests.declarations.factories import make_plant
from tests.protocols.helpers import reported
from tests.verification.factories import pdf_bytes

BODY = "Côté & Frères « Nord » <b> =1+1"
PDF = {"name": "pièce jointe.pdf", "mimeType": "application/pdf", "buffer": pdf_bytes()}


def sign(page):
    submit(page, attest=True, password=PASSWORD, code=current_code())
    cache.clear()


@pytest.mark.parametrize(
    ("language", "javascript", "words"),
    [
        ("fr", True, ["Rapport de vérification 2016", "Positive avec réserves", "106 000", "0,24 %"]),
        ("en", False, ["Verification report 2016", "Positive with qualifications", "106,000", "0.24%"]),
    ],
)
def test_a_declaration_is_verified_corrected_and_transmitted(site, open_page, tmp_path, language, javascript, words):
    look = looking(f"verification-{language}")

    today, plant = timezone.localdate(), make_plant()
    declaration = plant.draft(30000, 70000)
    verifier, analyst = add_second_factor(make_user(language=language)), make_ministry_member(language=language)
    body, desk = (open_page(language=language, javascript=javascript, phone=language == "en") for _ in range(2))
    emitter = open_page(javascript=javascript)
    for page, user in ((body, verifier), (desk, analyst), (emitter, plant.signatory)):
        sign_in(page, user)

    follow(body, "/verification-bodies/register/")
    submit(body, name=BODY, address="3, rue Fictive", phone="418 555-0110", email="organisme@example.test")
    follow(body, "/accreditations/add/")
    look(body, "accreditation")
    dates = {"accredited_on": "2015-03-01", "expires_on": today + timedelta(days=400)}
    submit(body, accreditor="Conseil fictif", accreditor_contact="4, rue Fictive", certificate=PDF, **dates)
    look(body, "body")
    desk.goto("/")
    click_through(desk.get_by_role("link", name=BODY))
    look(desk, "decision")
    submit(desk, decision="approve")

    emitter.goto(declaration.get_absolute_url())
    look(emitter, "draft")
    follow(emitter, "/verification/")
    follow(emitter, "/offer/")
    look(emitter, "offer")
    submit(emitter, body=BODY, message="Visite possible en avril.")

    body.goto("/")
    look(body, "home")
    click_through(body.get_by_role("link", name=plant.establishment.name))
    look(body, "offered")
    follow(body, "/accept/")
    look(body, "accept")
    submit(body, verifier=True, independent=True)
    click_through(body.get_by_role("link", name="Source 1"))
    click_through(body.locator("main a[href*='/errors/add/']"))
    look(body, "error")
    submit(body, description="Décembre manque.", tonnes="6 000", shared=True)
    expect(body.locator(".side-panel .status-danger")).to_be_visible()
    follow(body, "/errors/add/")
    body.locator("[name=source_id]").select_option("omitted")
    submit(body, source_name="Génératrice", description="Le diesel de secours est omis.", tonnes="250")
    follow(body, "/visits/add/")
    submit(body, visited_on=today, notes="Compteurs et factures.")
    look(body, "workspace")

    with translation.override("fr"):
        plant.add(declaration, "other.reported", reported(6000)["inputs"], name="Source 1, décembre")
    emitter.reload()
    expect(emitter.locator("main")).to_contain_text("Décembre manque.")
    expect(emitter.locator("main")).not_to_contain_text("Génératrice")
    look(emitter, "shared")
    follow(emitter, "/hand-over/")
    submit(emitter)

    body.reload()
    click_through(body.locator(".task-list .actions a").first)
    submit(body, corrected=True, correction="Décembre est ajouté.")
    expect(body.locator(".side-panel .status-success")).to_be_visible()
    follow(body, "/report/")
    look(body, "write")
    submit(body, started_on=today, ended_on=today, conclusion="qualified")
    expect(body.locator("#signature form")).to_have_count(0)
    look(body, "incomplete")
    follow(body, "/report/")
    submit(body, reasonable_assurance=True, statement="Fiable, sous réserve de la génératrice.", iso_report=PDF)
    look(body, "review")
    sign(body)
    site.wait_for_worker()
    body.reload()
    report_url = body.url
    assert desk.request.get(report_url).status == 404

    emitter.goto("/")
    look(emitter, "owed")
    emitter.goto(f"{declaration.get_absolute_url()}sign/")
    expect(emitter.locator("#signature")).to_contain_text("transmet aussi le rapport")
    sign(emitter)
    expect(emitter.locator("main")).to_contain_text("Vérifiée avec réserves")
    look(emitter, "receipt")
    site.wait_for_worker()

    assert any(report_url in mail.links for mail in site.mail(analyst.email))
    desk.goto(report_url)
    look(desk, "report")
    saved = download(link_to(desk, "/sealed.pdf"))
    saved.save_as(pdf := tmp_path / f"verification-{language}.pdf")
    if folder := os.environ.get("QC_SCREENSHOTS"):
        shutil.copy(pdf, folder)
    text = " ".join(subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout.split())
    # 250 t remain, of the 106,000 t of the version that was submitted first.
    assert [part for part in (*words, BODY, "Décembre est ajouté.") if part not in text] == []
    assert check_seal(pdf.read_bytes()).trusted
