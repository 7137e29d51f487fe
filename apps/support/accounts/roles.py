"""Who holds which role."""

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from apps.support.accounts.models import Membership, Organization, Role, User

Visitor = User | AnonymousUser


def _memberships(user: Visitor, roles: tuple[Role, ...]) -> QuerySet[Membership]:
    if not isinstance(user, User):
        return Membership.objects.none()
    held = Membership.objects.active().filter(user=user)
    return held.filter(role__in=roles) if roles else held


def organizations_of(user: Visitor, *roles: Role) -> QuerySet[Organization]:
    """Where the user holds one of `roles`, or any role if none is named."""
    return Organization.objects.filter(pk__in=_memberships(user, roles).values("organization"))


def has_role(user: Visitor, organization: Organization, *roles: Role) -> bool:
    return _memberships(user, roles).filter(organization=organization).exists()


def is_staff_of(user: Visitor, kind: Organization.Kind, *roles: Role) -> bool:
    return _memberships(user, roles).filter(organization__kind=kind).exists()


def is_ministry(user: Visitor, *roles: Role) -> bool:
    return is_staff_of(user, Organization.Kind.MINISTRY, *roles)


def members_of(organization: Organization, *roles: Role) -> QuerySet[User]:
    return _holders(Membership.objects.active().filter(organization=organization), roles)


def staff_of(kind: Organization.Kind, *roles: Role) -> QuerySet[User]:
    return _holders(Membership.objects.active().filter(organization__kind=kind), roles)


def _holders(memberships: QuerySet[Membership], roles: tuple[Role, ...]) -> QuerySet[User]:
    if roles:
        memberships = memberships.filter(role__in=roles)
    return User.objects.filter(pk__in=memberships.values("user")).order_by("name")
