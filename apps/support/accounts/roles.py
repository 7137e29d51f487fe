"""Who holds which role."""

from uuid import UUID

from django.db.models import QuerySet

from apps.support.accounts.held_roles import Visitor as Visitor
from apps.support.accounts.held_roles import memberships_of
from apps.support.accounts.models import Membership, Organization, Role, User


def held_by(user: Visitor, *roles: Role, kind: Organization.Kind | None = None) -> list[Membership]:
    """The user's memberships in one of `roles`, or in any role if none is named."""
    return [
        held
        for held in memberships_of(user)
        if (not roles or held.role in roles) and kind in (None, held.organization.kind)
    ]


def organization_ids_of(user: Visitor, *roles: Role, kind: Organization.Kind | None = None) -> list[UUID]:
    return list(dict.fromkeys(held.organization_id for held in held_by(user, *roles, kind=kind)))


def organizations_of(user: Visitor, *roles: Role) -> QuerySet[Organization]:
    return Organization.objects.filter(pk__in=organization_ids_of(user, *roles))


def has_role(user: Visitor, organization: Organization, *roles: Role) -> bool:
    return organization.pk in organization_ids_of(user, *roles)


def is_staff_of(user: Visitor, kind: Organization.Kind, *roles: Role) -> bool:
    return bool(held_by(user, *roles, kind=kind))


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
