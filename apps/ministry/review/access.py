"""Who may see and do what on the desk. Each regime's reviewers have its files, and no other's."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from apps.declarations import workflow
from apps.declarations.access import is_reviewer, regimes_reviewed_by
from apps.declarations.models import Declaration, Question
from apps.declarations.regimes import regime_of
from apps.facilities.selectors import filed_by
from apps.ministry.review.models import Case
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import User
from apps.support.accounts.roles import Visitor, is_staff_of, staff_of


def cases_of(user: Visitor) -> QuerySet[Case]:
    return cases_in(regimes_reviewed_by(user))


def cases_in(regimes: list[str]) -> QuerySet[Case]:
    return Case.objects.filter(regime__in=regimes).select_related(
        "assignee", "declaration__establishment", "declaration__in_force__submission"
    )


def questions_visible_to(user: Visitor) -> QuerySet[Question]:
    visible = _sent_to(user) | Q(declaration__regime__in=regimes_reviewed_by(user))
    return Question.objects.filter(visible).select_related("declaration__establishment", "version", "author")


def colleagues(regimes: list[str]) -> QuerySet[User]:
    """Those who review one of these regimes."""
    people = User.objects.none()
    for kind, roles in {(regime.reviewers, regime.reviewer_roles) for regime in map(regime_of, regimes)}:
        people |= staff_of(kind, *roles)
    return people


def runs_campaigns(user: Visitor) -> bool:
    regime = regime_of(GREENHOUSE_GASES)
    return is_staff_of(user, regime.reviewers, *regime.reviewer_roles)


def require_campaigns(user: Visitor) -> None:
    if not runs_campaigns(user):
        raise PermissionDenied


def lock_as_reviewer(user: User, declaration: Declaration) -> None:
    if not is_reviewer(user, declaration) or not Case.objects.filter(pk=declaration.pk).exists():
        raise PermissionDenied
    workflow.lock(declaration)


def _sent_to(user: Visitor) -> Q:
    own = filed_by(user, establishment="declaration__establishment", year="declaration__year")
    return Q(sent_at__isnull=False) & own
