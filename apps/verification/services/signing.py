"""Signing a report. Once this commits, it is signed, whatever becomes of queue, mail or PDF."""

from collections.abc import Sequence
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.declarations.services.versions import freeze_document
from apps.declarations.transitions import transition
from apps.support.accounts.models import Role, User
from apps.support.background.queue import enqueue
from apps.verification.access import require_member
from apps.verification.content import ReportContent
from apps.verification.draft_content import content_of_mandate, initial_to_cover
from apps.verification.models import Mandate, Report, ReportDraft
from apps.verification.readiness import blockers
from apps.verification.services import acts
from apps.verification.services.common import lock
from apps.verification.services.requests import close_requests
from apps.verification.tasks import seal_report
from apps.verification.team import approval_of


@transaction.atomic
def earlier_signature(user: User, mandate: Mandate, shown_sha256: str) -> Report | None:
    """The report for a signature that is being sent again. It waits for one that is under way."""
    require_member(user, mandate.body, Role.VERIFIER)
    lock(mandate, Mandate.Status.ACCEPTED)
    if user != mandate.verifier:
        raise PermissionDenied
    latest = mandate.reports.first()
    return latest if latest and latest.sha256 == shown_sha256 else None


@transaction.atomic
def sign_report(
    user: User, mandate: Mandate, shown_sha256: str, now: datetime, *, factors: Sequence[str], language: str
) -> Report:
    """The caller has just authenticated `user` again by `factors`. Only the content that they were shown is signed."""
    if report := earlier_signature(user, mandate, shown_sha256):
        return report
    with transition(mandate, acts.SIGN, user, now) as facts:
        content = content_of_mandate(mandate, now)
        if found := blockers(mandate, content, now):
            raise RefusedError(" ".join(blocker.message for blocker in found))
        if content.sha256 != shown_sha256:
            message = _("The report changed after you opened this page, so it was not signed. Read it again.")
            raise ConflictError(message)
        report = freeze_report(mandate, content, now, factors=factors, language=language)
        close_requests(mandate, now)
        ReportDraft.objects.filter(mandate=mandate).update(review_asked_at=None)
        facts.update(number=report.version.number)
    enqueue(seal_report, str(report.pk))
    return report


def freeze_report(
    mandate: Mandate, content: ReportContent, now: datetime, *, factors: Sequence[str], language: str
) -> Report:
    """The caller holds the lock, and has checked that the content can be signed."""
    assert content.iso_report is not None
    assert mandate.verifier is not None
    freeze_document(content.sha256, content.text)
    return Report.objects.create(
        mandate=mandate,
        operator=mandate.operator,
        number=Report.objects.filter(mandate__declaration=mandate.declaration).count() + 1,
        version=mandate.version,
        initial_version=initial_to_cover(mandate.version),
        document_id=content.sha256,
        iso_report_id=content.iso_report.sha256,
        conclusion=content.conclusion,
        review=approval_of(mandate, content.sha256),
        signed_by=mandate.verifier,
        signed_at=now,
        factors=list(factors),
        language=language,
    )
