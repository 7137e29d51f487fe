"""What the services share: permission, saving with a record of the changes, and the ministry's decisions."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from apps.facilities.models import Operator, Status
from apps.facilities.models.operators import Request
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import has_role, is_ministry, members_of, staff_of
from apps.support.accounts.services.saving import Changes


def require_role(user: User, operator: Operator | None, *roles: Role) -> Operator:
    if operator is None or not has_role(user, operator.organization, *roles):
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


def tell_administrators(operators: Iterable[Operator], template: str, **context: Any) -> None:
    people = [person for operator in operators for person in members_of(operator.organization, Role.ADMINISTRATOR)]
    notify(people, f"facilities/mail/{template}", context)
