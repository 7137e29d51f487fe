import logging

from django.db import Error, transaction
from django.db.models import F

from apps.support.operations.models import FailureCount

logger = logging.getLogger(__name__)


def count_failure(kind: FailureCount.Kind, place: str) -> None:
    try:
        with transaction.atomic():
            counter, _ = FailureCount.objects.get_or_create(kind=kind, place=place)
            FailureCount.objects.filter(pk=counter.pk).update(count=F("count") + 1)
    except Error:
        logger.warning("A failure of %s is not counted: the database is unavailable", place)
