"""Removing an imported establishment that repeats another."""

from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.facilities.models import Establishment

# What an imported establishment can tell of an unclaimed one that lacks it.
TAKEN_OVER = ("npri_id", "naics_code", "sector", "city", "region")


def remove_duplicate(duplicate: Establishment, kept: Establishment) -> None:
    """Its imported years must have been moved. An operator's own description is never touched."""
    try:
        Establishment.objects.filter(pk=duplicate.pk).delete()
    except ProtectedError as error:
        message = _(
            "“%(name)s” has a filing, a request or a decision of its own, so it cannot be removed. Keep it, and merge "
            "the other into it."
        )
        raise RefusedError(message % {"name": duplicate}) from error
    names = ["external_id", *(() if kept.operator_id else TAKEN_OVER)]
    for name in names:
        setattr(kept, name, getattr(kept, name) or getattr(duplicate, name))
    kept.save(update_fields=names)
