from uuid import UUID

from django.utils import timezone

from apps.facilities.record import follows_record
from apps.support.background.queue import enqueue
from apps.verification.models import Mandate
from apps.verification.services.following import not_on_version_in_force, suspend_inherited
from apps.verification.tasks import check_mandate


@follows_record
def mandates_follow(establishment_ids: list[UUID] | None, declaration_id: UUID | None) -> None:
    mandates = Mandate.objects.all()
    if establishment_ids is not None:
        mandates = mandates.filter(declaration__establishment__in=establishment_ids)
    if declaration_id is None:
        suspend_inherited(mandates, timezone.now())
    # By the worker, since each takes the lock of a declaration that may not be the caller's.
    for mandate_id in not_on_version_in_force(mandates).values_list("pk", flat=True):
        enqueue(check_mandate, str(mandate_id))
