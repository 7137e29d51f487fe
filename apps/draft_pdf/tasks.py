from datetime import timedelta

from celery import shared_task
from django.utils import timezone

from apps.draft_pdf import making
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic

PATIENCE = timedelta(seconds=20)


@shared_task
def make_draft_pdf(pk: int) -> None:
    making.make(pk, timezone.now())


@periodic(30)
def sweep_draft_pdfs() -> None:
    now = timezone.now()
    making.expire(now)
    for pk in making.unclaimed(now).filter(asked_at__lt=now - PATIENCE).values_list("pk", flat=True):
        enqueue(make_draft_pdf, pk)
