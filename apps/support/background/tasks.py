from celery import shared_task
from django.utils import timezone

from apps.support.background import delivery
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic


@shared_task
def deliver_mail(mail_id: int) -> None:
    delivery.deliver(mail_id, timezone.now())


@periodic(10)
def sweep_mail() -> None:
    for mail_id in delivery.due(timezone.now()).values_list("pk", flat=True):
        enqueue(deliver_mail, mail_id)
