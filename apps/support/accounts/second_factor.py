"""Who has a second factor, and who must."""

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.db.models import QuerySet

from apps.support.accounts.models import Organization, User
from apps.support.accounts.roles import is_staff_of
from apps.support.database.compiled import compiled
from apps.support.database.reading_once import read_once


def has_second_factor(user: User) -> bool:
    return bool(_apps_of(user.pk))


@read_once
@compiled
def _apps_of(user_id: int) -> QuerySet[Authenticator, int]:
    return Authenticator.objects.filter(user_id=user_id, type=Authenticator.Type.TOTP).values_list("pk", flat=True)


def must_have_second_factor(user: User) -> bool:
    return not settings.DEMO and any(is_staff_of(user, kind) for kind in Organization.GOVERNMENT_KINDS)
