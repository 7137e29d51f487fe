"""The worker's part of a submission: recompute, render, seal and tell the filer. It is safe to run twice."""

import logging
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import transaction

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import filers_of, reviewers_of
from apps.declarations.content import content_of_version
from apps.declarations.models import SealedCopy, Submission
from apps.facilities.record import record_changed
from apps.protocols.declaration import read_declaration
from apps.protocols.files import files_carried
from apps.protocols.recomputation import Difference, recompute
from apps.support.accounts.mail import notify
from apps.support.sealing.record import ensure_ready, seal_and_store
from apps.support.sealing.rendering import render_pdf

logger = logging.getLogger(__name__)

DECLARATION_FILE = "declaration.json"


@transaction.atomic
def make_sealed_copy(version_id: UUID, now: datetime) -> None:
    # The lock goes with the transaction, so a worker that dies leaves the work to the next.
    submission = Submission.objects.select_for_update(skip_locked=True, no_key=True).filter(pk=version_id).first()
    if submission is None or SealedCopy.objects.filter(submission=submission).exists():
        return
    ensure_ready()
    version, declaration = submission.version, submission.version.declaration
    content = content_of_version(version)
    files = content.table_files()
    differences = recompute(read_declaration(content.text), files_carried(files)).differences
    pdf = render_pdf(
        content.regime.pdf_template,
        pdf_context(submission, differences),
        language=submission.language,
        attachments={DECLARATION_FILE: content.text, **files},
    )
    SealedCopy.objects.create(
        submission=submission, pdf=seal_and_store(pdf), sealed_at=now, differences=to_document(differences)
    )

    words = Text("Version {number} recomputed and sealed", "Version {number} recalculée et scellée")
    context = {"declaration": declaration, "version": version, "submission": submission, "differs": bool(differences)}
    if differences:
        logger.error("Submission %s recomputes differently from what was signed", submission.receipt)
        words = Text(
            "Version {number} sealed; it recomputes differently", "Version {number} scellée; son recalcul diffère"
        )
        notify(reviewers_of(declaration), "declarations/mail/sealed", context)
        workflow.lock(declaration)
        record_changed([declaration.establishment_id], declaration.pk)
    workflow.log(declaration, None, "declaration.sealed", words.format(number=version.number), now)
    notify(filers_of(declaration), "declarations/mail/sealed", context)


def pdf_context(submission: Submission, differences: list[Difference]) -> dict[str, Any]:
    return {
        "content": content_of_version(submission.version),
        "version": submission.version,
        "submission": submission,
        "edition_confirmed": submission.edition_confirmed,
        "differences": differences,
        "for_print": True,
    }
