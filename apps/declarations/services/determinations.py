"""Keeping a quantity that the Minister determined (section 6.11). The caller has checked the right and the grounds."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.models import Determination
from apps.facilities.models import Establishment
from apps.facilities.record import record_changed
from apps.facilities.services.establishments import locked
from apps.support.accounts.models import User


@transaction.atomic
def record_determination(
    user: User, establishment: Establishment, year: int, co2e: int, reasons: str, determined_on: date, now: datetime
) -> Determination:
    """It replaces the year's earlier one, which stays on record."""
    determinations = locked(establishment).determinations
    determinations.filter(year=year, withdrawn_at=None).update(withdrawn_by=user, withdrawn_at=now)
    determination = determinations.create(
        year=year, co2e=co2e, reasons=reasons, determined_on=determined_on, recorded_by=user, recorded_at=now
    )
    record_changed([establishment.pk])
    return determination


@transaction.atomic
def withdraw_determination(user: User, determination: Determination, reason: str, now: datetime) -> None:
    standing = Determination.objects.filter(pk=determination.pk, withdrawn_at=None)
    if not standing.update(withdrawn_by=user, withdrawn_at=now, withdrawal_reason=reason):
        raise RefusedError(_("This determination was already withdrawn or replaced."))
    determination.refresh_from_db()
    record_changed([determination.establishment_id])
