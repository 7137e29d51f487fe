"""Who files for an establishment, and who may see what."""

from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.facilities.models import Closure, Establishment, Operator, OperatorChange, Tenure
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import Visitor, has_role_at, held_by, is_ministry, organization_ids_of

# Those who may describe an establishment and its installations.
DESCRIBERS = (Role.ADMINISTRATOR, Role.PREPARER)
OPERATOR = Organization.Kind.OPERATOR


def former_tenure(establishment: Establishment, year: int) -> Tenure | None:
    """The tenure that `year` belongs to, unless it belongs to the present operator."""
    if establishment.operated_since is None or establishment.operated_since.year <= year:
        return None
    return establishment.tenures.select_related("operator__organization").filter(ended_on__year__gt=year).first()


def operator_for(establishment: Establishment, year: int) -> Operator | None:
    """Who files for `year`: the new operator from the year of a change on (section 6.1, fourth paragraph)."""
    return (former_tenure(establishment, year) or establishment).operator


def operator_id_for(establishment: Establishment, year: int) -> UUID | None:
    return (former_tenure(establishment, year) or establishment).operator_id


def operator_ids_of(user: Visitor, *roles: Role) -> list[UUID]:
    return organization_ids_of(user, *roles, kind=OPERATOR)


def held_for(user: Visitor, *roles: Role, operator: str = "operator", establishment: str = "establishment") -> Q:
    """Selects the rows of the user's operators, within the user's limits, given the paths to the two ids."""
    limits = {held.organization_id: held.establishments for held in held_by(user, *roles, kind=OPERATOR)}
    found = Q((f"{operator}__in", [key for key, limit in limits.items() if limit is None]))
    for key, limit in limits.items():
        if limit is not None:
            found |= Q((operator, key), (f"{establishment}__in", limit))
    return found


def operates(user: Visitor, establishment: Establishment, *roles: Role) -> bool:
    """Whether the user acts for its present operator."""
    return has_role_at(user, establishment.operator_id, establishment.pk, *roles)


def files_for(user: Visitor, establishment: Establishment, year: int, *roles: Role) -> bool:
    return has_role_at(user, operator_id_for(establishment, year), establishment.pk, *roles)


def filed_by(user: Visitor, *roles: Role, establishment: str = "establishment", year: str = "year") -> Q:
    """Selects the rows for whose year the user's operator files, given the paths to a row's establishment and year."""
    if not operator_ids_of(user, *roles):
        return Q(pk__in=[])
    operated = Establishment.objects.filter(held_for(user, *roles, establishment="pk")).order_by()
    tenures = Tenure.objects.filter(held_for(user, *roles)).order_by()
    present = operated.filter(
        Q(operated_since__isnull=True) | Q(operated_since__year__lte=OuterRef(year)), pk=OuterRef(establishment)
    )
    former = tenures.filter(
        Q(started_on__isnull=True) | Q(started_on__year__lte=OuterRef(year)),
        ended_on__year__gt=OuterRef(year),
        establishment=OuterRef(establishment),
    )
    # Implied by the rest, but an index can serve it: without it, everyone's rows are tried one by one.
    ever = operated.values("pk").union(tenures.values("establishment"))
    return Q((f"{establishment}__in", ever)) & (Q(Exists(present)) | Q(Exists(former)))


def operators_of(user: Visitor, *roles: Role) -> QuerySet[Operator]:
    return Operator.objects.filter(pk__in=operator_ids_of(user, *roles)).select_related("organization")


def operators_visible_to(user: Visitor) -> QuerySet[Operator]:
    return Operator.objects.select_related("organization") if is_ministry(user) else operators_of(user)


def establishments_operated_by(user: Visitor, *roles: Role) -> QuerySet[Establishment]:
    """Those whose present operator the user belongs to."""
    return Establishment.objects.filter(held_for(user, *roles, establishment="pk")).select_related(
        "operator__organization"
    )


def tenures_of(user: Visitor, *roles: Role) -> QuerySet[Tenure]:
    return Tenure.objects.filter(held_for(user, *roles)).select_related("operator__organization")


def establishments_visible_to(user: Visitor) -> QuerySet[Establishment]:
    """All for the ministry; for others, those that they operate or once did.

    A row holds the present operator's details. Show a former operator `identity_of` its own years instead.
    """
    establishments = Establishment.objects.select_related("operator__organization")
    if is_ministry(user):
        return establishments
    return establishments.filter(
        held_for(user, establishment="pk") | Q(pk__in=tenures_of(user).values("establishment"))
    )


def changes_with_parties() -> QuerySet[OperatorChange]:
    return OperatorChange.objects.select_related(
        "establishment", "former_operator__organization", "new_operator__organization", "requested_for__organization"
    )


def changes_visible_to(user: Visitor) -> QuerySet[OperatorChange]:
    if is_ministry(user):
        return changes_with_parties()
    return changes_with_parties().filter(
        held_for(user, operator="former_operator") | held_for(user, operator="new_operator")
    )


def closures_visible_to(user: Visitor) -> QuerySet[Closure]:
    return Closure.objects.all() if is_ministry(user) else Closure.objects.filter(held_for(user))
