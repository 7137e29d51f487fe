"""Who has a second factor, and who must."""

from allauth.mfa.models import Authenticator
from django.conf import settings

from apps.support.accounts.models import Membership, Organization, User


def has_second_factor(user: User) -> bool:
    return Authenticator.objects.filter(user_id=user.pk, type=Authenticator.Type.TOTP).exists()


def must_have_second_factor(user: User) -> bool:
    staff = Membership.objects.active().filter(organization__kind__in=Organization.GOVERNMENT_KINDS)
    return not settings.DEMO and staff.filter(user=user).exists()
