from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.models import Excuse
from apps.facilities.models import Establishment
from apps.support.accounts.models import User


def excused_years(establishments: Iterable[UUID]) -> set[tuple[UUID, int]]:
    return set(Excuse.objects.filter(establishment__in=establishments).values_list("establishment", "year"))


def add_excuse(user: User, establishment: Establishment, year: int, reason: str, now: datetime) -> Excuse:
    """The caller has checked that the user may excuse."""
    details = {"reason": reason, "granted_by": user, "at": now}
    excuse, is_new = Excuse.objects.get_or_create(establishment=establishment, year=year, defaults=details)
    if not is_new:
        raise RefusedError(_("Lateness is already excused for this year."))
    return excuse
