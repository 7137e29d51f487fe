"""Who may see what. The working file is the body's; a report is the emitter's once signed, the ministry's once sent."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from apps.declarations.access import regimes_reviewed_by
from apps.facilities.selectors import filed_by, held_for
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import Visitor, has_role, is_ministry, is_staff_of, organization_ids_of
from apps.support.database.compiled import compiled
from apps.verification.models import Body, Mandate, Report, Request


def body_ids_of(user: Visitor, *roles: Role) -> list[UUID]:
    return organization_ids_of(user, *roles, kind=Organization.Kind.VERIFICATION_BODY)


def bodies_of(user: Visitor) -> QuerySet[Body]:
    return Body.objects.filter(organization__in=body_ids_of(user)).select_related("organization")


def is_in_a_body(user: Visitor) -> bool:
    return is_staff_of(user, Organization.Kind.VERIFICATION_BODY)


def bodies_visible_to(user: Visitor) -> QuerySet[Body]:
    return Body.objects.select_related("organization") if is_ministry(user) else bodies_of(user)


def mandates_of(body_ids: list[UUID]) -> QuerySet[Mandate]:
    return _mandates().filter(body__in=body_ids)


def mandates_given_to(user: Visitor) -> QuerySet[Mandate]:
    return mandates_of(body_ids_of(user))


def mandate_given_to(user: Visitor, mandate_id: UUID) -> Mandate | None:
    return next(iter(_mandate_of(body_ids_of(user), mandate_id)), None)


def mandates_given_by(user: Visitor) -> QuerySet[Mandate]:
    return _mandates().filter(filed_by(user, establishment="declaration__establishment", year="declaration__year"))


def reports_visible_to(user: Visitor) -> QuerySet[Report]:
    """A body keeps what it signed, even once its mandate is withdrawn, and an operator what was signed for it."""
    return Report.objects.filter(
        Q(mandate__body__in=body_ids_of(user))
        | held_for(user, establishment="version__declaration__establishment")
        | filed_by(user, establishment="version__declaration__establishment", year="version__declaration__year")
        | Q(transmission__isnull=False, version__declaration__regime__in=regimes_reviewed_by(user))
    ).select_related("mandate__body__organization", "version__declaration__establishment", "transmission", "sealed")


def requests_to(user: Visitor) -> QuerySet[Request]:
    own = filed_by(user, establishment="mandate__declaration__establishment", year="mandate__declaration__year")
    return _requests().filter(own)


def requests_from(body_ids: list[UUID]) -> QuerySet[Request]:
    return _requests().filter(mandate__body__in=body_ids, mandate__status=Mandate.Status.ACCEPTED)


def requests_visible_to(user: Visitor) -> QuerySet[Request]:
    return requests_to(user) | requests_from(body_ids_of(user))


def require_member(user: Visitor, body: Body, *roles: Role) -> None:
    if not has_role(user, body.organization, *roles):
        raise PermissionDenied


def _requests() -> QuerySet[Request]:
    return Request.objects.select_related("question__declaration__establishment", "mandate__body__organization")


@compiled
def _mandate_of(body_ids: list[UUID], mandate_id: UUID) -> QuerySet[Mandate]:
    return mandates_of(body_ids).filter(pk=mandate_id).select_related("draft", "accepted_by")


def _mandates() -> QuerySet[Mandate]:
    return Mandate.objects.select_related(
        "declaration__establishment__operator__organization",
        "operator__organization",
        "body__organization",
        "version__submission__voiding",
        "verifier",
    )
