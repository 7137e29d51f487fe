from datetime import datetime

from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.models import Excuse
from apps.facilities.models import Establishment
from apps.facilities.record import record_changed
from apps.support.accounts.models import User


def add_excuse(user: User, establishment: Establishment, year: int, reason: str, now: datetime) -> Excuse:
    """The caller has checked that the user may excuse."""
    details = {"reason": reason, "granted_by": user, "at": now}
    excuse, is_new = Excuse.objects.get_or_create(establishment=establishment, year=year, defaults=details)
    if not is_new:
        raise RefusedError(_("Lateness is already excused for this year."))
    record_changed([establishment.pk])
    return excuse
