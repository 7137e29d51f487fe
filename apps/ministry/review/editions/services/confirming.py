"""Saying that a year's edition holds every amendment in force, and taking that back."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.errors import RefusedError
from apps.ministry.editions.governing import governing_editions, is_confirmed
from apps.ministry.editions.models import Confirmation
from apps.ministry.review.editions.services.locking import lock_editions
from apps.protocols.engine.edition import Edition
from apps.support.accounts.audit import record
from apps.support.accounts.models import User


def years_to_confirm(edition: Edition, now: datetime) -> list[int]:
    """The years that have begun and that it governs, or for which it may be elected. Latest first."""
    this_year = timezone.localdate(now).year
    governing = governing_editions(edition.regime, range(edition.first_year, this_year + 1))
    years = {year for year, found in governing.items() if found.id == edition.id}
    return sorted(years | {year for year in edition.electable_years if year <= this_year}, reverse=True)


@transaction.atomic
def confirm_year(user: User, edition: Edition, year: int, now: datetime) -> None:
    department = lock_editions(user, edition.regime)
    if year not in years_to_confirm(edition, now):
        raise RefusedError(_("This edition does not govern %(year)s, or that year has not begun.") % {"year": year})
    if not is_confirmed(edition, year):
        confirmation = Confirmation.objects.create(
            regime=edition.regime, edition=edition.id, year=year, confirmed_by=user, confirmed_at=now
        )
        words = gettext_lazy("Edition confirmed for a year")
        record(user, "edition.confirmed", words, confirmation, organization=department)


@transaction.atomic
def withdraw_confirmation(user: User, edition: Edition, year: int, reason: str, now: datetime) -> None:
    department = lock_editions(user, edition.regime)
    for confirmation in Confirmation.objects.filter(edition=edition.id, year=year, withdrawn_at__isnull=True):
        confirmation.withdrawn_at = now
        confirmation.save()
        words = gettext_lazy("Confirmation of an edition withdrawn")
        record(user, "edition.unconfirmed", words, confirmation, organization=department, reason=reason)
