from uuid import UUID

from celery import shared_task
from django.utils import timezone

from apps.declarations.tasks import MOST_AT_ONCE, PATIENCE
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic
from apps.verification.models import Mandate, Report
from apps.verification.sealed_reports import make_sealed_report
from apps.verification.services.bodies import remind_of_lapses
from apps.verification.services.following import check_version_handed_over, not_on_version_in_force, suspend_inherited


@shared_task
def seal_report(report_id: str) -> None:
    make_sealed_report(UUID(report_id), timezone.now())


@periodic(20)
def sweep_reports() -> None:
    waiting = Report.objects.filter(sealed__isnull=True, signed_at__lt=timezone.now() - PATIENCE)
    for report_id in waiting.order_by("?").values_list("pk", flat=True)[:MOST_AT_ONCE]:
        enqueue(seal_report, str(report_id))


@shared_task
def check_mandate(mandate_id: str) -> None:
    check_version_handed_over(UUID(mandate_id), timezone.now())


@periodic(600)
def sweep_mandates() -> None:
    suspend_inherited(Mandate.objects.all(), timezone.now())
    for mandate_id in not_on_version_in_force(Mandate.objects.all()).values_list("pk", flat=True):
        enqueue(check_mandate, str(mandate_id))


@periodic(3600)
def remind_bodies() -> None:
    remind_of_lapses(timezone.now())
