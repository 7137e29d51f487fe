from itertools import count

from allauth.account.models import EmailAddress

from apps.accounts.models import Membership, Organization, Role, User

PASSWORD = "a long test password"
_numbers = count(1)


def make_user(**details):
    number = next(_numbers)
    user = User.objects.create_user(
        **{"email": f"person{number}@example.test", "name": f"Test Person {number}", "password": PASSWORD} | details
    )
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
    return user


def make_member(organization, *roles, **details):
    user = make_user(**details)
    for role in roles:
        Membership.objects.create(user=user, organization=organization, role=role)
    return user


def make_ministry_member(*roles, **details):
    ministry, _ = Organization.objects.get_or_create(kind=Organization.Kind.MINISTRY, defaults={"name": "Ministry"})
    return make_member(ministry, *(roles or [Role.ANALYST]), **details)
