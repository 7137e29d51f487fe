"""Who has a second factor, and who must."""

from allauth.mfa.models import Authenticator
from django.conf import settings

from apps.support.accounts.models import Organization, User
from apps.support.accounts.roles import is_staff_of


def has_second_factor(user: User) -> bool:
    return Authenticator.objects.filter(user_id=user.pk, type=Authenticator.Type.TOTP).exists()


def must_have_second_factor(user: User) -> bool:
    return not settings.DEMO and any(is_staff_of(user, kind) for kind in Organization.GOVERNMENT_KINDS)
