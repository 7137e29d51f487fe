"""Every kind of PDF, as the product gives it, against veraPDF's rules for PDF/A-3b and PDF/UA-1."""

import json
import os
from io import BytesIO
from pathlib import Path

import pytest
from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from apps.declarations.models import Draft, SealedCopy
from apps.declarations.pdf_checks import check_pdf
from apps.declarations.sealed_copies import make_sealed_copy
from apps.declarations.services import documents, drafts
from apps.draft_pdf.making import render_draft
from apps.facilities.models import Installation
from apps.ministry.review.lists.notices import issue_notices
from apps.protocols.declaration import read_declaration
from apps.support.accounts.models import Membership
from apps.support.sealing.attachments import embedded_files
from apps.support.storage.files import read, store
from apps.verification.models import SealedReport
from apps.verification.sealed_reports import make_sealed_report
from tests.accounts.factories import make_ministry_member
from tests.coal_units.factories import make_station
from tests.contaminants.factories import AIR, by_factor, turn_on
from tests.declarations.factories import make_plant
from tests.sealing.verapdf import ACCESSIBLE, violations
from tests.verification.factories import add_stack, make_firm

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]

AWKWARD = "Côté <b> \uf0b7 🧯 😀 漢 \x07\x0b\u202e q\u0301 ᐃᓄᒃ مصنع"
MILL = Path(settings.BASE_DIR, "apps/support/demo/plants/paper_mill.json")
RELEASED = Path(__file__).parent.parent / "releases/1.0.0/sealed.pdf"


def sealed(version):
    make_sealed_copy(version.pk, timezone.now())
    return read(SealedCopy.objects.get(pk=version.pk).pdf)


def as_a_draft(declaration, language):
    return render_draft(Draft.objects.get(declaration=declaration), language, timezone.now())[1]


def of_an_awkward_plant():
    """Odd characters in every kind of text, a justification longer than a page, and a chart."""
    plant, now = make_plant(name=AWKWARD, activities=AWKWARD), timezone.now()
    site = Installation.objects.create(establishment=plant.establishment, name=AWKWARD)
    declaration = plant.start()
    yield "empty draft", as_a_draft(declaration, "fr")
    plant.add(declaration, name="W" * 150, installation=site)
    boiler = plant.add(declaration, name=AWKWARD, notes=AWKWARD, monitoring_system=True)
    add_stack(plant, declaration)
    unfinished = plant.add(declaration, inputs={}, name="Unfinished")
    yield "draft", as_a_draft(declaration, "en")
    unfinished.delete()
    why = {(str(boiler.identity), "monitoring_required"): AWKWARD + "\nIt was broken." * 70}
    drafts.justify(plant.preparer, declaration, why, now)
    documents.attach_document(plant.preparer, declaration, store(b"A bill"), "漢 🧯.txt", now)
    yield "awkward", sealed(plant.sign(declaration))


def of_a_verified_plant():
    plant, firm = make_plant(), make_firm()
    declaration = plant.draft(30000, 500)
    plant.sign(declaration)
    mandate = firm.engaged(plant, declaration)
    firm.log(mandate, 100, description=AWKWARD)
    report = firm.sign(firm.complete(mandate, statement=AWKWARD))
    make_sealed_report(report.pk, timezone.now())
    yield "verification report", read(SealedReport.objects.get().pdf)
    yield "correction", sealed(plant.sign(plant.correct(declaration, 31000)))


def of_each_regime():
    plant, now = make_plant(), timezone.now()
    file = read_declaration(json.loads(MILL.read_text(encoding="utf-8")))
    declaration = plant.start(file.report_year)
    drafts.fill_draft(Draft.objects.get(declaration=declaration), file)
    yield "mill", sealed(plant.sign(declaration, language="en"))
    turn_on()
    declaration = drafts.start_declaration(plant.preparer, plant.establishment, AIR, 2024, now)
    plant.add(declaration, "air.published_factor", by_factor())
    yield "contaminants", sealed(plant.sign(declaration))
    station = make_station()
    yield "coal", sealed(station.plant.sign(station.report(station.register(), 2020)))


def letters(client):
    place, analyst = (
        make_plant(name=AWKWARD, covered_from=2016, covered_until=2016).establishment,
        make_ministry_member(),
    )
    Membership.objects.filter(organization=place.operator_id).update(ended_at=timezone.now())
    mailing = issue_notices(analyst, [(place.pk, 2016)], timezone.now(), message=AWKWARD)
    client.force_login(analyst)
    return client.get(reverse("lists:letters", args=[mailing.pk])).content


def test_every_kind_is_archival_and_accessible(client):
    pdfs = dict([*of_an_awkward_plant(), *of_a_verified_plant(), *of_each_regime(), ("letters", letters(client))])
    if folder := os.environ.get("QC_SCREENSHOTS"):
        for name, pdf in pdfs.items():
            Path(folder, f"{name.replace(' ', '-')}.pdf").write_bytes(pdf)

    found = violations(pdfs | {"1.0.0": RELEASED.read_bytes()})
    # It has no tags, which shows that the validator can refuse.
    assert {rule.split()[0] for rule in found.pop("1.0.0")} == {ACCESSIBLE}
    assert found == {}

    for name in ("draft", "awkward", "verification report", "letters"):
        text = "".join("".join(page.extract_text() for page in PdfReader(BytesIO(pdfs[name])).pages).split())
        assert "Côté<b>•" in text, name
        assert "[U+0007][U+000B][U+202E]q[U+0301]" in text, name
    assert json.loads(embedded_files(pdfs["awkward"])["declaration.json"])["sources"][1]["notes"] == AWKWARD
    check = check_pdf(pdfs["awkward"])
    assert (check.seal.trusted, check.recomputes) == (True, True)
