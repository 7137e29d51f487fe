"""Reading large uploads in the worker."""

from datetime import timedelta

import msgspec
from celery import shared_task
from django.db.models import F
from django.utils import timezone

from apps.background.queue import enqueue
from apps.background.schedule import periodic
from apps.common.text import Text
from apps.exchange.archives import members_of
from apps.exchange.models import Upload
from apps.exchange.previews import Preview
from apps.exchange.problems import Problem
from apps.exchange.services import examine

LARGEST_READ_AT_ONCE = 2 * 1024**2
MOST_ATTEMPTS = 3
PATIENCE, KEPT_FOR = timedelta(minutes=5), timedelta(days=7)

GAVE_UP = Text(
    "The file could not be read. Try again, or import its long tables one by one.",
    "Le fichier n’a pas pu être lu. Réessayez, ou importez ses longs tableaux un à un.",
)


def examine_now_or_later(upload: Upload, content: bytes) -> None:
    if max(len(content), sum(member.file_size for member in members_of(content))) <= LARGEST_READ_AT_ONCE:
        examine(upload)
    else:
        enqueue(examine_upload, str(upload.pk))


@shared_task
def examine_upload(upload_id: str) -> None:
    waiting = Upload.objects.filter(pk=upload_id, preview="")
    waiting.update(attempts=F("attempts") + 1)
    waiting.filter(attempts__gt=MOST_ATTEMPTS).update(
        preview=msgspec.json.encode(Preview(problems=[Problem(GAVE_UP)])).decode()
    )
    if upload := waiting.first():
        examine(upload)


@periodic(300)
def sweep_uploads() -> None:
    now = timezone.now()
    Upload.objects.filter(sent_at__lt=now - KEPT_FOR).delete()
    for upload_id in Upload.objects.filter(preview="", sent_at__lt=now - PATIENCE).values_list("pk", flat=True):
        enqueue(examine_upload, str(upload_id))
