"""Who may see and do what. Federal reviewers see what was signed; the ministry sees nothing."""

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_operated_by, held_for, tenures_of
from apps.other_reports.coal_units.models import Filing, Unit
from apps.protocols.coal.filings.examining import KINDS
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import Visitor, is_staff_of, members_to_mail, staff_of


def is_federal_reviewer(user: Visitor) -> bool:
    return is_staff_of(user, Organization.Kind.FEDERAL, Role.FEDERAL_REVIEWER)


def federal_reviewers() -> QuerySet[User]:
    return staff_of(Organization.Kind.FEDERAL, Role.FEDERAL_REVIEWER)


def operates(user: Visitor, establishment: Establishment, *roles: Role) -> bool:
    return establishments_operated_by(user, *roles).filter(pk=establishment.pk).exists()


def require_operator(user: Visitor, establishment: Establishment, *roles: Role) -> Organization:
    if not (establishment.operator and operates(user, establishment, *roles)):
        raise PermissionDenied
    return establishment.operator.organization


def operator_members(unit: Unit) -> list[User]:
    operator = unit.establishment.operator
    return list(members_to_mail(operator.organization, unit.establishment_id)) if operator else []


def units_visible_to(user: Visitor) -> QuerySet[Unit]:
    """A former operator keeps the units that it had, to report for its own years."""
    signed = Filing.objects.filter(unit=OuterRef("pk"), signed_at__isnull=False)
    formerly = signed.filter(_made_for(user), unit__establishment__in=tenures_of(user).values("establishment"))
    visible = Q(establishment__in=establishments_operated_by(user)) | Q(
        Exists(signed if is_federal_reviewer(user) else formerly)
    )
    return Unit.objects.filter(visible).select_related("establishment__operator__organization")


def filings_visible_to(user: Visitor) -> QuerySet[Filing]:
    """Signed filings pass to a new operator, since their effects do."""
    signed = Q(signed_at__isnull=False)
    if not is_federal_reviewer(user):
        signed &= Q(unit__establishment__in=establishments_operated_by(user))
    filings = Filing.objects.filter(signed | _made_for(user))
    return filings.select_related("unit__establishment__operator__organization").prefetch_related("decisions")


def awaiting_decision(user: Visitor) -> QuerySet[Filing]:
    decided = ["registration", *(kind.key for kind in KINDS.values() if kind.decided_within)]
    return (
        filings_visible_to(user)
        .filter(kind__in=decided, signed_at__isnull=False, decisions=None)
        .order_by("signed_at", "pk")
    )


def _made_for(user: Visitor) -> Q:
    return held_for(user, operator="organization", establishment="unit__establishment")
