import re
from pathlib import Path

import pytest
from django.apps import apps
from django.db import connection
from django.utils import timezone

from apps.common.canonical import sha256
from apps.declarations.content import frozen_content
from apps.declarations.models import FrozenDocument, SealedCopy
from apps.ministry.review.campaign.upkeep import rebuild
from apps.ministry.review.lists.models import StoredFigures, StoredLines
from apps.ministry.review.lists.stored_figures import draw_figures, redraw_figures
from apps.support.operations.sealed_kinds import SEALED_KINDS
from apps.support.storage.files import read, store
from apps.support.storage.models import StoredFile
from apps.verification.models import SealedReport
from apps.verification.tasks import seal_report
from tests.declarations.factories import make_plant
from tests.sealing.certificates import make_certificate, write_pem
from tests.verification.factories import make_report

pytestmark = pytest.mark.django_db


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def sealed(plant, committed):
    with committed():
        version = plant.file("12000")
    return SealedCopy.objects.get(pk=version.pk)


def tamper(record, **values):
    """As only the database's owner could, with the triggers off."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
    type(record).objects.filter(pk=record.pk).update(**values)
    frozen_content.cache_clear()


def test_sound_records_pass(audit, sealed, plant, committed):
    with committed():
        plant.sign(plant.correct(sealed.submission.version.declaration, "13000"))
    status, output = audit()
    assert status == 0
    for line in ("Stored files", "Frozen documents", "Versions", "Seals of submissions"):
        assert f"{line} checked: 2\n" in output
    assert output.endswith("Faults: 0. Notes: 0.\n")


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(b"abd")], ids=["missing", "altered"])
def test_a_damaged_file(audit, settings, damage):
    stored = store(b"abc")
    damage(settings.MEDIA_ROOT / stored.path)
    status, output = audit()
    assert status == 1
    assert f"FAULT stored file: {stored.sha256}" in output


@pytest.mark.parametrize("change", [lambda text: text.replace("Source 1", "Source 2"), lambda text: text[:50]])
def test_an_altered_document(audit, plant, change):
    document = plant.file("12000").document
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(f"ALTER TABLE {FrozenDocument._meta.db_table} DROP CONSTRAINT named_by_its_hash")
    tamper(document, text=change(document.text))
    status, output = audit()
    frozen_content.cache_clear()
    assert status == 1
    assert f"FAULT frozen document: {document.sha256}: it does not match its hash" in output


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"main_figure": 9000}, "main_figure is 9000.000000000, and the document says 12000"),
        ({"main_unit": "kg"}, "main_unit is kg"),
        ({"edition": "other"}, "edition is other"),
        ({"summary": {"must_report": False}}, "summary.must_report is False, and the document says True"),
    ],
)
def test_a_column_that_disagrees_with_its_document(audit, plant, values, words):
    version = plant.file("12000")
    tamper(version, **values)
    status, output = audit()
    assert status == 1
    assert "FAULT summary" in output
    assert f"({version.submission.receipt}): {words}" in output


def test_a_pdf_altered_and_stored_under_its_new_hash(audit, sealed):
    tamper(sealed, pdf=store(read(sealed.pdf) + b"\n% added"))
    status, output = audit()
    assert status == 1
    assert f"FAULT seal: submission {sealed.submission.receipt}: This file was altered" in output


def test_a_seal_by_a_key_that_is_not_trusted(audit, sealed, settings, tmp_path):
    settings.SEAL_KEY_FILE = str(write_pem(tmp_path / "new.pem", *make_certificate("Another")))
    status, output = audit()
    assert status == 1
    assert "not one that this service trusts" in output


def test_the_sound_pdf_of_another_version(audit, sealed, plant, committed):
    with committed():
        other = plant.file("15000", year=2017)
    tamper(sealed, pdf=SealedCopy.objects.get(pk=other.pk).pdf)
    status, output = audit()
    assert status == 1
    assert output.count("FAULT") == 1
    assert f"FAULT PDF content: submission {sealed.submission.receipt}" in output


def test_a_total_that_recomputes_differently_is_listed_and_is_no_fault(audit, plant):
    version = plant.file("12000")
    # The signed result stays, and its input no longer gives it.
    text = version.document.text.replace('"tonnes":"12000"', '"tonnes":"13000"')
    tamper(version, document=FrozenDocument.objects.create(sha256=sha256(text.encode()), text=text))
    status, output = audit()
    assert status == 0
    assert "NOTE recomputes differently" in output
    assert re.search(r"signed 12000(\.0+)?, recomputed 13000", output)


def test_a_submission_that_is_not_yet_sealed_is_listed(audit, plant):
    version = plant.file("12000")
    status, output = audit()
    assert status == 0
    assert f"NOTE not yet sealed: submission {version.submission.receipt}" in output


def test_a_verification_report(audit, sealed):
    report = make_report(sealed.submission.version, "negative")
    assert f"NOTE not yet sealed: verification report {report.pk}" in audit()[1]
    seal_report(str(report.pk))
    assert audit()[1].endswith("Seals of verification reports checked: 1\nFaults: 0. Notes: 0.\n")
    tamper(report, conclusion="positive")
    tamper(SealedReport.objects.get(), pdf=sealed.pdf)
    status, output = audit()
    assert status == 1
    assert f"FAULT summary: verification report {report.pk}: conclusion is positive" in output
    assert f"FAULT PDF content: verification report {report.pk}" in output


def test_every_model_that_keeps_a_sealed_pdf_is_audited():
    def keeps_a_seal(model):
        fields = model._meta.concrete_fields
        return any(f.name == "sealed_at" for f in fields) and any(f.related_model is StoredFile for f in fields)

    audited = {kind.model._meta.get_field("sealed").related_model for kind in SEALED_KINDS}
    assert SealedCopy in audited
    assert set(filter(keeps_a_seal, apps.get_models())) == audited


@pytest.mark.parametrize(("model", "subject"), [(StoredFigures, "figures of"), (StoredLines, "inventory lines of")])
def test_the_ministry_s_stored_figures(audit, plant, model, subject):
    plant.file("12000")
    rebuild(timezone.localdate())
    draw_figures(timezone.localdate())
    assert audit()[0] == 0
    stored = model.objects.filter(text__contains="12000").first()
    tamper(stored, text=stored.text.replace("12000", "11000"))
    assert f"FAULT stored copy: {subject}" in audit()[1]
    redraw_figures(timezone.localdate())
    assert audit()[0] == 0
