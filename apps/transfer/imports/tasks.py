from datetime import timedelta

from celery import Task, shared_task
from django.db.models import Q
from django.utils import timezone

from apps.common.capped import TooCostlyError
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic
from apps.transfer.imports.capped import examine_capped
from apps.transfer.imports.examining import TOO_HEAVY, examine, give_up, take_attempt, waiting
from apps.transfer.imports.models import Upload

NOT_BEGUN, STALLED, ABANDONED = timedelta(seconds=20), timedelta(minutes=2), timedelta(days=7)


@shared_task(bind=True)
def read_upload(task: Task, upload_id: str, reading: int, attempts: int) -> None:
    if not take_attempt(upload_id, reading, attempts, timezone.now()):
        return
    if task.request.is_eager:
        # It shares its sender's transaction, which no other process can see.
        examine(upload_id, reading)
        return
    try:
        examine_capped(upload_id, reading, lambda: waiting(upload_id, reading).update(touched_at=timezone.now()))
    except TooCostlyError:
        give_up(upload_id, reading, TOO_HEAVY)


@periodic(20)
def sweep_uploads() -> None:
    now = timezone.now()
    Upload.objects.filter(touched_at__lt=now - ABANDONED).delete()
    dropped = Q(attempts=0, touched_at__lt=now - NOT_BEGUN) | Q(touched_at__lt=now - STALLED)
    unread = Upload.objects.filter(dropped, progress__isnull=False)
    for upload_id, reading, attempts in unread.values_list("pk", "reading", "attempts"):
        enqueue(read_upload, str(upload_id), reading, attempts)
