"""Who may see and do what. Drafts are the filer's alone; reviewers see only what was submitted."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from apps.declarations.models import Declaration, Event, Grant, Submission, Version
from apps.declarations.regimes import Regime, all_regimes, regime_of
from apps.facilities.selectors import filed_by, files_for, held_for, operator_for
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import (
    Visitor,
    held_by,
    is_staff_of,
    members_to_mail,
    organization_ids_of,
    organizations_of,
    staff_of,
)

EDITORS = (Role.PREPARER, Role.SIGNATORY)


def regimes_reviewed_by(user: Visitor) -> list[str]:
    reviewers = {(regime.reviewers, regime.reviewer_roles) for regime in all_regimes()}
    held = {(kind, roles) for kind, roles in reviewers if is_staff_of(user, kind, *roles)}
    return [regime.key for regime in all_regimes() if (regime.reviewers, regime.reviewer_roles) in held]


def declarations_filed_by(user: Visitor, *roles: Role) -> QuerySet[Declaration]:
    return _declarations().filter(filed_by(user, *roles))


def declarations_visible_to(user: Visitor) -> QuerySet[Declaration]:
    return _declarations().filter(filed_by(user) | _reviewed(user) | Q(pk__in=_granted(user)))


def versions_visible_to(user: Visitor) -> QuerySet[Version]:
    return Version.objects.filter(
        filed_by(user, establishment="declaration__establishment", year="declaration__year")
        | _signed_for(user)
        | Q(declaration__in=_granted(user))
        | Q(declaration__regime__in=regimes_reviewed_by(user), submission__isnull=False)
    ).select_related("declaration__establishment", "submission__sealed", "submission__voiding")


def versions_signed_for(user: Visitor) -> QuerySet[Version]:
    """They stay the operator's, even when a change of operator gives their year to another."""
    return Version.objects.filter(_signed_for(user))


def events_visible_to(user: Visitor, declaration: Declaration) -> QuerySet[Event]:
    return declaration.events.filter(audience__in=audiences_of(user, declaration)).select_related("actor")


def audiences_of(user: Visitor, declaration: Declaration) -> list[str]:
    audiences = [Event.Audience.ALL]
    audiences += [Event.Audience.FILER] if is_filer(user, declaration) else []
    audiences += [Event.Audience.REVIEWERS] if is_reviewer(user, declaration) else []
    return [audience.value for audience in audiences]


def is_filer(user: Visitor, declaration: Declaration, *roles: Role) -> bool:
    return files_for(user, declaration.establishment, declaration.year, *roles)


def is_reviewer(user: Visitor, declaration: Declaration) -> bool:
    regime = regime_of(declaration.regime)
    return is_staff_of(user, regime.reviewers, *regime.reviewer_roles)


def require_filer(user: Visitor, declaration: Declaration, *roles: Role) -> None:
    if not is_filer(user, declaration, *roles):
        raise PermissionDenied


def filers_of(declaration: Declaration, *roles: Role) -> QuerySet[User]:
    """Those who can act on it, and are mailed about it."""
    operator = operator_for(declaration.establishment, declaration.year)
    return (
        members_to_mail(operator.organization, declaration.establishment_id, *roles)
        if operator
        else User.objects.none()
    )


def reviewers_of(declaration: Declaration) -> QuerySet[User]:
    regime = regime_of(declaration.regime)
    return staff_of(regime.reviewers, *regime.reviewer_roles)


def regimes_administered_by(user: Visitor) -> dict[str, Regime]:
    """A regime's editions are in the hands of the administrators of the department that reviews its filings."""
    kinds = {held.organization.kind for held in held_by(user, Role.ADMINISTRATOR)}
    return {regime.key: regime for regime in all_regimes() if regime.reviewers in kinds}


def require_regime_administrator(user: Visitor, regime: str) -> Organization:
    """Gives the user's department, in whose audit trail the act belongs."""
    department = organizations_of(user, Role.ADMINISTRATOR).filter(kind=regime_of(regime).reviewers).first()
    if department is None:
        raise PermissionDenied
    return department


def regime_administrators(regime: str) -> QuerySet[User]:
    return staff_of(regime_of(regime).reviewers, Role.ADMINISTRATOR)


def _declarations() -> QuerySet[Declaration]:
    return Declaration.objects.select_related("establishment__operator__organization", "in_force__submission")


def _signed_for(user: Visitor) -> Q:
    return held_for(user, establishment="declaration__establishment") & Q(submission__isnull=False)


def _reviewed(user: Visitor) -> Q:
    # A voided filing has no version in force, and its record stays open to reviewers.
    voided = Submission.objects.filter(voiding__isnull=False).values("version__declaration")
    return Q(regime__in=regimes_reviewed_by(user)) & (Q(in_force__isnull=False) | Q(pk__in=voided))


def _granted(user: Visitor) -> list[UUID]:
    """A list, since a subquery among alternatives makes PostgreSQL read every declaration."""
    bodies = organization_ids_of(user, kind=Organization.Kind.VERIFICATION_BODY)
    grants = Grant.objects.filter(revoked_at__isnull=True, organization__in=bodies)
    return list(grants.values_list("declaration", flat=True))
