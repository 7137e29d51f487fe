"""A cement plant's 2025, from the verifier's request to the sealed report on its correction."""

import os
import shutil
import subprocess
from zipfile import ZipFile

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.services import drafts
from apps.support.accounts.models import Role
from apps.support.sealing.checking import check_seal
from apps.verification.status import verification_status
from tests.accounts.factories import make_member
from tests.browser.helpers import click_through, download, enter_through, follow, link_to, looking, sign_in, submit
from tests.browser.test_verification import PDF, sign
from tests.declarations.factories import NOTICE, make_plant
from tests.verification.factories import add_stack, cement_draft, make_firm

DECEMBER = "[name='inputs.months.0.12.clinker']"
WORDS = {
    "fr": [
        "Réviseure fictive",
        "Clinker · 121 000 t",
        "Clinker (t) 120 000 1 000 0 0,00 %",
        "Quantité vérifiée 67 084",
        "aucune vérification antérieure",
    ],
    "en": [
        "Réviseure fictive",
        "Clinker · 121,000 t",
        "Clinker (t) 120,000 1,000 0 0.00%",
        "Quantity verified 67,084",
        "no earlier verification",
    ],
}


@pytest.mark.parametrize(
    ("language", "phone", "javascript"),
    [("fr", False, True), ("en", True, True), ("en", False, False)],
)
def test_a_cement_plant_is_verified_with_its_reference_units(site, open_page, tmp_path, language, phone, javascript):
    look, plant, firm = (
        looking(f"engagement-{language}"),
        make_plant(name="Cimenterie fictive"),
        make_firm(language=language),
    )
    reviewer = make_member(firm.body.organization, Role.VERIFIER, name="Réviseure fictive", language=language)
    declaration = cement_draft(plant)
    add_stack(plant, declaration)
    mandate = firm.offered(plant, plant.sign(declaration).declaration)
    lead, second, emitter = (open_page(language=language, phone=phone, javascript=javascript) for _ in range(3))
    for page, user in ((lead, firm.verifier), (second, reviewer), (emitter, plant.signatory)):
        sign_in(page, user)

    lead.goto(f"{mandate.get_absolute_url()}accept/")
    submit(lead, verifier=str(firm.verifier.pk), independent=True)
    click_through(lead.get_by_role("link", name="Stack"))
    look(lead, "declare")
    submit(lead, declares=True)
    expect(lead.locator(".result-grid tbody tr")).to_have_count(25)
    look(lead, "sample")
    follow(lead, "/recalculate/")
    lead.locator("[name=replacement-0-value]").fill("11")
    enter_through(lead.locator("[name=replacement-0-value]"))
    expect(lead.locator("#result tbody tr").first).to_contain_text("+365")
    look(lead, "long-table")
    lead.goto(mandate.get_absolute_url())
    click_through(lead.get_by_role("link", name="Kiln 1"))
    click_through(lead.locator("main a[href*='/requests/add/']"))
    submit(lead, text="Le registre de production de décembre, s’il vous plaît.")

    emitter.goto("/")
    look(emitter, "emitter-home")
    click_through(emitter.locator("main a[href*='/verification-requests/']"))
    submit(emitter, text="Le voici : 11 000 t.", attachments=PDF)

    lead.goto("/")
    look(lead, "home")
    click_through(lead.locator("main a[href*='/verification-requests/']"))
    expect(lead.get_by_role("link", name=PDF["name"])).to_be_visible()
    look(lead, "request")
    submit(lead)
    follow(lead, f"{mandate.pk}/recalculate/")
    look(lead, "sections")
    lead.goto(mandate.get_absolute_url())
    click_through(lead.get_by_role("link", name="Kiln 1").first)
    follow(lead, "/recalculate/")
    lead.locator(DECEMBER).fill("11 000")
    enter_through(lead.locator(DECEMBER))
    # 1,000 t of clinker at 0.52424 t of CO₂ each.
    expect(lead.locator("#result tbody tr").first).to_contain_text("+524,24" if language == "fr" else "+524.24")
    look(lead, "recalculation")
    lead.locator("[name=shared]").check()
    click_through(lead.locator("[name=log]"))
    # Under 1% of the tonnes, but over 0.1% of the clinker.
    expect(lead.locator(".side-panel .status-danger")).to_be_visible()
    follow(lead, "/visits/add/")
    submit(lead, visited_on=timezone.localdate())
    follow(lead, "/papers/add/")
    submit(lead, title="Notes de visite", file=PDF)
    look(lead, "workspace")
    follow(lead, "/team/")
    look(lead, "team")

    drafts.start_correction(plant.preparer, declaration, timezone.now())
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), notice=NOTICE)
    emitter.goto(mandate.emitter_url)
    look(emitter, "shared")
    follow(emitter, "/sources/")
    click_through(emitter.get_by_role("link", name="Kiln 1").first)
    click_through(emitter.locator("main a[href*='/edit/']").first)
    emitter.locator(DECEMBER).fill("11000")
    enter_through(emitter.locator(DECEMBER))
    emitter.goto(mandate.emitter_url)
    follow(emitter, "/hand-over/")
    submit(emitter, what="draft")

    lead.goto(mandate.get_absolute_url())
    click_through(lead.locator(".task-list .actions a").first)
    look(lead, "error")
    submit(lead, corrected=True, correction="Décembre est corrigé.")
    expect(lead.locator(".side-panel .status-success")).to_be_visible()
    submit(lead)
    follow(lead, "/report/")
    submit(lead, conclusion="positive", reasonable_assurance=True, statement="Exacte et fiable.", iso_report=PDF)
    expect(lead.locator("#signature form")).to_have_count(0)
    look(lead, "to-review")
    submit(lead)

    second.goto("/")
    follow(second, "/review/")
    submit(second, declares=True)
    look(second, "review")
    submit(second, decision="approve")

    follow(lead, "/sign/")
    sign(lead)
    site.wait_for_worker()
    lead.reload()
    saved = download(link_to(lead, "/sealed.pdf"))
    saved.save_as(pdf := tmp_path / f"engagement-{language}.pdf")
    if folder := os.environ.get("QC_SCREENSHOTS"):
        shutil.copy(pdf, folder)
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True).stdout
    # 121,000 t × 0.52424, and the stack's 3,650 t.
    assert [words for words in WORDS[language] if words not in " ".join(text.split())] == []
    assert check_seal(pdf.read_bytes()).trusted
    second.goto(mandate.get_absolute_url())
    saved = download(link_to(second, "/papers.zip"))
    with ZipFile(saved.path()) as archive:
        assert archive.read("reports/1/sealed.pdf") == pdf.read_bytes()

    emitter.goto(f"{declaration.get_absolute_url()}sign/")
    sign(emitter)
    declaration.refresh_from_db()
    assert (declaration.in_force.number, verification_status(declaration.in_force).state) == (2, "verified")
