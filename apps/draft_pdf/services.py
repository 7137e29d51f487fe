from datetime import datetime

from django.db import transaction

from apps.declarations import workflow
from apps.declarations.access import require_filer
from apps.declarations.models import Declaration, Draft
from apps.declarations.services.editing import draft_is_gone
from apps.draft_pdf.making import waiting
from apps.draft_pdf.models import DraftPdf
from apps.draft_pdf.tasks import make_draft_pdf
from apps.support.accounts.models import User
from apps.support.background.queue import enqueue


@transaction.atomic
def ask_for_pdf(user: User, declaration: Declaration, language: str, now: datetime) -> None:
    """Asking again while one is being made adds no work."""
    require_filer(user, declaration)
    workflow.lock(declaration)
    if (draft := Draft.objects.filter(declaration=declaration).first()) is None:
        raise draft_is_gone(declaration)
    if not waiting().filter(draft=draft, language=language).exists():
        DraftPdf.objects.filter(draft=draft, language=language).delete()
        enqueue(make_draft_pdf, DraftPdf.objects.create(draft=draft, language=language, asked_at=now).pk)
