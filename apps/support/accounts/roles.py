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


def organizations_administered_by(user: Visitor) -> QuerySet[Organization]:
    whole = [held.organization_id for held in held_by(user, Role.ADMINISTRATOR) if held.covers(None)]
    return Organization.objects.filter(pk__in=whole)


def is_member(user: Visitor, organization: Organization) -> bool:
    return organization.pk in organization_ids_of(user)


def has_role(user: Visitor, organization: Organization, *roles: Role) -> bool:
    """For the organization as a whole, so not if the user is limited to some establishments."""
    return has_role_at(user, organization.pk, None, *roles)


def has_role_at(user: Visitor, organization_id: UUID | None, establishment_id: UUID | None, *roles: Role) -> bool:
    return any(
        held.organization_id == organization_id and held.covers(establishment_id) for held in held_by(user, *roles)
    )


def is_staff_of(user: Visitor, kind: Organization.Kind, *roles: Role) -> bool:
    return bool(held_by(user, *roles, kind=kind))


def is_ministry(user: Visitor, *roles: Role) -> bool:
    return is_staff_of(user, Organization.Kind.MINISTRY, *roles)


def members_of(organization: Organization, *roles: Role) -> QuerySet[User]:
    return _holders(Membership.objects.active().filter(organization=organization), roles)


def administrators_of(organization: Organization) -> QuerySet[User]:
    """Those of the whole organization."""
    whole = Membership.objects.active().filter(organization=organization, establishments=None)
    return _holders(whole, (Role.ADMINISTRATOR,))


def members_to_mail(organization: Organization, establishment_id: UUID, *roles: Role) -> QuerySet[User]:
    """Those who are told of what concerns one of an operator's establishments."""
    return _holders(Membership.objects.mailed().filter(organization=organization).covering(establishment_id), roles)


def staff_of(kind: Organization.Kind, *roles: Role) -> QuerySet[User]:
    return _holders(Membership.objects.active().filter(organization__kind=kind), roles)


def _holders(memberships: QuerySet[Membership], roles: tuple[Role, ...]) -> QuerySet[User]:
    if roles:
        memberships = memberships.filter(role__in=roles)
    return User.objects.filter(pk__in=memberships.values("user")).order_by("name")
