"""The worker's part of a signature: render and seal the PDF. It is safe to run twice."""

from datetime import datetime
from uuid import UUID

from django.db import transaction

from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.sealed_copies import DECLARATION_FILE
from apps.support.sealing.record import ensure_ready, seal_and_store
from apps.support.sealing.rendering import render_pdf
from apps.support.storage.files import read
from apps.verification.content import content_of_report
from apps.verification.models import Report, SealedReport
from apps.verification.services.common import log

REPORT_FILE = "verification-report.json"
ISO_FILE = "iso-14064-3.pdf"


@transaction.atomic
def make_sealed_report(report_id: UUID, now: datetime) -> None:
    # The lock goes with the transaction, so a worker that dies leaves the work to the next.
    report = Report.objects.select_for_update(skip_locked=True, no_key=True).filter(pk=report_id).first()
    if report is None or report.is_sealed:
        return
    ensure_ready()
    # With the verified version inside, the report stands alone and `verify_pdf` can recompute it.
    verified = content_of_version(report.version)
    carried = {DECLARATION_FILE: verified.text, **verified.table_files()}
    pdf = render_pdf(
        "verification/pdf.html",
        {"report": report, "content": content_of_report(report)},
        language=report.language,
        attachments={REPORT_FILE: report.document.text.encode(), ISO_FILE: read(report.iso_report), **carried},
    )
    SealedReport.objects.create(report=report, pdf=seal_and_store(pdf), sealed_at=now)
    words = Text(
        "Verification report on version {number} sealed", "Rapport de vérification de la version {number} scellé"
    )
    log(report.mandate, None, "report.sealed", words.format(number=report.version.number), now, public=False)
