"""Who files for an establishment, and who may see what."""

from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.facilities.models import Establishment, Operator, OperatorChange, Tenure
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import Visitor, is_ministry, organization_ids_of

# Those who may describe an establishment and its installations.
DESCRIBERS = (Role.ADMINISTRATOR, Role.PREPARER)


def former_tenure(establishment: Establishment, year: int) -> Tenure | None:
    """The tenure that `year` belongs to, unless it belongs to the present operator."""
    if establishment.operated_since is None or establishment.operated_since.year <= year:
        return None
    return establishment.tenures.select_related("operator__organization").filter(ended_on__year__gt=year).first()


def operator_for(establishment: Establishment, year: int) -> Operator | None:
    """Who files for `year`: the new operator from the year of a change on (section 6.1, fourth paragraph)."""
    return (former_tenure(establishment, year) or establishment).operator


def operator_ids_of(user: Visitor, *roles: Role) -> list[UUID]:
    return organization_ids_of(user, *roles, kind=Organization.Kind.OPERATOR)


def filed_by(user: Visitor, *roles: Role, establishment: str = "establishment", year: str = "year") -> Q:
    """Selects the rows for whose year the user's operator files, given the paths to a row's establishment and year."""
    if not (mine := operator_ids_of(user, *roles)):
        return Q(pk__in=[])
    present = Establishment.objects.filter(
        Q(operated_since__isnull=True) | Q(operated_since__year__lte=OuterRef(year)),
        pk=OuterRef(establishment),
        operator__in=mine,
    )
    former = Tenure.objects.filter(
        Q(started_on__isnull=True) | Q(started_on__year__lte=OuterRef(year)),
        ended_on__year__gt=OuterRef(year),
        establishment=OuterRef(establishment),
        operator__in=mine,
    )
    # Implied by the rest, but an index can serve it: without it, everyone's rows are tried one by one.
    ever = Establishment.objects.filter(operator__in=mine).order_by().values("pk")
    ever = ever.union(Tenure.objects.filter(operator__in=mine).order_by().values("establishment"))
    return Q((f"{establishment}__in", ever)) & (Q(Exists(present)) | Q(Exists(former)))


def operators_of(user: Visitor, *roles: Role) -> QuerySet[Operator]:
    return Operator.objects.filter(pk__in=operator_ids_of(user, *roles)).select_related("organization")


def operators_visible_to(user: Visitor) -> QuerySet[Operator]:
    return Operator.objects.select_related("organization") if is_ministry(user) else operators_of(user)


def establishments_operated_by(user: Visitor, *roles: Role) -> QuerySet[Establishment]:
    """Those whose present operator the user belongs to."""
    mine = operator_ids_of(user, *roles)
    return Establishment.objects.filter(operator__in=mine).select_related("operator__organization")


def tenures_of(user: Visitor, *roles: Role) -> QuerySet[Tenure]:
    mine = operator_ids_of(user, *roles)
    return Tenure.objects.filter(operator__in=mine).select_related("operator__organization")


def establishments_visible_to(user: Visitor) -> QuerySet[Establishment]:
    """All for the ministry; for others, those that they operate or once did.

    A row holds the present operator's details. Show a former operator `identity_of` its own years instead.
    """
    establishments = Establishment.objects.select_related("operator__organization")
    if is_ministry(user):
        return establishments
    return establishments.filter(
        Q(operator__in=operator_ids_of(user)) | Q(pk__in=tenures_of(user).values("establishment"))
    )


def _changes() -> QuerySet[OperatorChange]:
    return OperatorChange.objects.select_related(
        "establishment", "former_operator__organization", "new_operator__organization", "requested_for__organization"
    )


def changes_of(operator: Operator) -> QuerySet[OperatorChange]:
    return _changes().filter(Q(former_operator=operator) | Q(new_operator=operator))


def changes_visible_to(user: Visitor) -> QuerySet[OperatorChange]:
    if is_ministry(user):
        return _changes()
    mine = operator_ids_of(user)
    return _changes().filter(Q(former_operator__in=mine) | Q(new_operator__in=mine))
