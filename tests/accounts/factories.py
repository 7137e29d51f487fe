import time
from itertools import count

from allauth.account.models import EmailAddress
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, hotp_value

from apps.support.accounts.models import Membership, Organization, Role, User
from apps.support.accounts.second_factor import has_second_factor

PASSWORD = "a long test password"
TOTP_SECRET = "A" * 32
_numbers = count(1)


def make_user(**details):
    number = next(_numbers)
    user = User.objects.create_user(
        **{"email": f"person{number}@example.test", "name": f"Test Person {number}", "password": PASSWORD} | details
    )
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
    return user


def make_member(organization, *roles, only=None, **details):
    """Government staff get the second factor without which they can open no page."""
    user = make_user(**details)
    if organization.kind in Organization.GOVERNMENT_KINDS:
        add_second_factor(user)
    limit = only and [establishment.pk for establishment in only]
    for role in roles:
        Membership.objects.create(user=user, organization=organization, role=role, establishments=limit)
    return user


def make_ministry_member(*roles, **details):
    ministry, _ = Organization.objects.get_or_create(kind=Organization.Kind.MINISTRY, defaults={"name": "Ministry"})
    return make_member(ministry, *(roles or [Role.ANALYST]), **details)


def add_second_factor(user):
    if not has_second_factor(user):
        TOTP.activate(user, TOTP_SECRET)
    return user


def current_code(secret=TOTP_SECRET):
    """What an authenticator app shows now. A person can use each code once."""
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))
