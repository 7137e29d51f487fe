from datetime import timedelta

from celery import shared_task
from django.db.models import Q
from django.utils import timezone

from apps.background.queue import enqueue
from apps.background.schedule import periodic
from apps.imports.models import TableImport
from apps.imports.reading import read_import

NOT_BEGUN, STALLED, ABANDONED = timedelta(seconds=20), timedelta(minutes=5), timedelta(days=7)


@shared_task
def read_large_import(import_id: str, reading: int, attempts: int) -> None:
    read_import(import_id, reading, attempts, timezone.now())


@periodic(20)
def sweep_imports() -> None:
    now = timezone.now()
    TableImport.objects.filter(touched_at__lt=now - ABANDONED).delete()
    dropped = Q(attempts=0, touched_at__lt=now - NOT_BEGUN) | Q(touched_at__lt=now - STALLED)
    waiting = TableImport.objects.filter(dropped, progress__isnull=False)
    for import_id, reading, attempts in waiting.values_list("pk", "reading", "attempts"):
        enqueue(read_large_import, str(import_id), reading, attempts)
