"""What the services share: permission, saving with a record of the changes, and the ministry's decisions."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from apps.facilities.models import Operator, Status
from apps.facilities.models.operators import Request
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import administrators_of, has_role_at, is_ministry, members_to_mail, staff_of
from apps.support.accounts.services.saving import Changes


def require_role(user: User, operator: Operator | None, *roles: Role, at: UUID | None = None) -> Operator:
    """`at` is the establishment concerned. With none, the role must be for the whole operator."""
    if operator is None or not has_role_at(user, operator.pk, at, *roles):
        raise PermissionDenied
    return operator


def require_ministry(user: User) -> None:
    if not is_ministry(user):
        raise PermissionDenied


def decide(request: Request, status: Status, reason: str, now: datetime) -> Changes:
    """Close a request that the caller has locked."""
    if not request.is_pending:
        raise ValidationError(_("This request is no longer awaiting a decision."))
    if status == Status.REFUSED and not reason.strip():
        raise ValidationError({"reason": _("Give the reason for the refusal.")})
    request.status, request.decision_reason, request.decided_at = status, reason, now
    request.save()
    return {"status": (Status.PENDING, status)}


def tell_ministry(template: str, **context: Any) -> None:
    notify(staff_of(Organization.Kind.MINISTRY), f"facilities/mail/{template}", context)


def tell_administrators(operators: Iterable[Operator], template: str, at: UUID | None = None, **context: Any) -> None:
    """Those of the whole operator, and those who are limited to the establishment `at`."""
    people: list[User] = []
    for organization in (operator.organization for operator in operators):
        people += members_to_mail(organization, at, Role.ADMINISTRATOR) if at else administrators_of(organization)
    notify(people, f"facilities/mail/{template}", context)
