"""The room that an organization has for the files of its work in progress. What was signed takes none."""

import math
from collections.abc import Callable, Iterable
from uuid import UUID

from django.conf import settings
from django.db.models import Sum
from django.utils.translation import gettext as _

from apps.support.storage.errors import QuotaError
from apps.support.storage.models import Quota, StoredFile

MEGABYTE = 1024**2
# Beyond the quota, for the files without which something cannot be signed.
RESERVE_MEGABYTES = 1024

# Each gives the hashes of files that count against an organization. The apps that name files are above this one.
HOLDINGS: list[Callable[[UUID], Iterable[str]]] = []


def megabytes_allowed(organization_id: UUID) -> int:
    """0 is no limit."""
    own = Quota.objects.filter(pk=organization_id).first()
    return own.megabytes if own else settings.STORAGE_QUOTA_MEGABYTES


def files_held_by(organization_id: UUID) -> set[str]:
    return {sha256 for holding in HOLDINGS for sha256 in holding(organization_id)}


def size_of(files: set[str]) -> int:
    return StoredFile.objects.filter(pk__in=files).aggregate(size=Sum("size", default=0))["size"]


def require_room(organization_id: UUID, file: StoredFile, *, needed_to_sign: bool) -> None:
    allowed = megabytes_allowed(organization_id)
    if not allowed or file.sha256 in (held := files_held_by(organization_id)):
        return
    used = size_of(held)
    if used + file.size > (allowed + (RESERVE_MEGABYTES if needed_to_sign else 0)) * MEGABYTE:
        message = _(
            "The file was not saved: it takes %(size)s MB, and your organization already uses %(used)s MB of its "
            "%(allowed)s MB for work in progress. Remove files that you no longer need, or ask the ministry for more "
            "room. You can still sign, and what is signed no longer counts."
        )
        sizes = {"size": math.ceil(file.size / MEGABYTE), "used": round(used / MEGABYTE), "allowed": allowed}
        raise QuotaError(message % sizes)
