"""The worker's part: a draft as a PDF, with no seal and no declaration file. It is safe to run twice."""

from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from apps.declarations.earlier_release import content_to_sign
from apps.declarations.models import Draft
from apps.declarations.readiness import blockers
from apps.draft_pdf.models import DraftPdf
from apps.ministry.editions.governing import is_confirmed
from apps.support.sealing.rendering import render_pdf

# After this, the worker that took it is presumed dead.
LONGEST_WORK = timedelta(minutes=5)
LONGEST_WAIT = timedelta(hours=1)
KEPT_FOR = timedelta(days=1)


def waiting() -> QuerySet[DraftPdf]:
    return DraftPdf.objects.filter(sha256="", failed=False)


def unclaimed(now: datetime) -> QuerySet[DraftPdf]:
    return waiting().filter(Q(started_at=None) | Q(started_at__lt=now - LONGEST_WORK))


def make(pk: int, now: datetime) -> None:
    # A claim rather than a lock, since signing deletes the draft and must not wait for its PDF.
    if not unclaimed(now).filter(pk=pk).update(started_at=now):
        return
    claimed = DraftPdf.objects.filter(pk=pk, started_at=now)
    if (asked := claimed.select_related("draft__declaration").first()) is None:
        return
    try:
        sha256, pdf = render_draft(asked.draft, asked.language, now)
    except Exception:
        # With no row left, the draft was signed or discarded meanwhile, and that is no fault.
        if claimed.update(failed=True):
            raise
    else:
        claimed.update(sha256=sha256, pdf=pdf)


def render_draft(draft: Draft, language: str, now: datetime) -> tuple[str, bytes]:
    """The fingerprint of what it shows, and the PDF."""
    content = content_to_sign(draft)
    is_ready = not blockers(draft.declaration, content)
    context = {
        "content": content,
        "made_at": now,
        "is_ready": is_ready,
        "is_blank": not is_ready and not content.has_figures,
        "edition_confirmed": is_confirmed(content.edition, draft.declaration.year),
        "for_print": True,
    }
    return content.sha256, render_pdf("draft_pdf/pdf.html", context, language=language)


def expire(now: datetime) -> None:
    waiting().filter(asked_at__lt=now - LONGEST_WAIT).update(failed=True)
    DraftPdf.objects.filter(asked_at__lt=now - KEPT_FOR).delete()
