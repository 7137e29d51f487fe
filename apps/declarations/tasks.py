from datetime import timedelta
from uuid import UUID

from celery import shared_task
from django.utils import timezone

from apps.declarations.models import Submission
from apps.declarations.sealed_copies import make_sealed_copy
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic

# Long enough that the sweep seldom doubles a message that is only waiting its turn.
PATIENCE = timedelta(seconds=20)
MOST_AT_ONCE = 50


@shared_task
def seal_submission(version_id: str) -> None:
    make_sealed_copy(UUID(version_id), timezone.now())


@periodic(20)
def sweep_submissions() -> None:
    waiting = Submission.objects.filter(sealed__isnull=True, received_at__lt=timezone.now() - PATIENCE)
    # At random, so that a few that keep failing cannot hold back the rest.
    for version_id in waiting.order_by("?").values_list("pk", flat=True)[:MOST_AT_ONCE]:
        enqueue(seal_submission, str(version_id))
