"""What the services share: permission, saving with a record of the changes, and the ministry's decisions."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Model
from django.utils.translation import gettext as _

from apps.accounts.mail import notify
from apps.accounts.models import Organization, Role, User
from apps.accounts.roles import has_role, is_ministry, members_of, staff_of
from apps.facilities.models import Operator, Status
from apps.facilities.models.operators import Request

Changes = dict[str, tuple[Any, Any]]


def require_role(user: User, operator: Operator | None, *roles: Role) -> Operator:
    if operator is None or not has_role(user, operator.organization, *roles):
        raise PermissionDenied
    return operator


def require_ministry(user: User) -> None:
    if not is_ministry(user):
        raise PermissionDenied


def save_values(row: Model, values: Mapping[str, Any], allowed: Iterable[str]) -> Changes:
    """Check, normalize and save `values`, and give the old and new value of each that differs."""
    if refused := set(values) - set(allowed):
        raise ValueError(f"These fields cannot be set here: {sorted(refused)}")
    before = {name: None if row._state.adding else getattr(row, name) for name in values}
    for name, value in values.items():
        setattr(row, name, value)
    row.full_clean()
    row.save()
    after = {name: getattr(row, name) for name in values}
    return {name: (old, after[name]) for name, old in before.items() if (old or None) != (after[name] or None)}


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
