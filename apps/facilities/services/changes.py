"""Changes of operator (section 6.1, fourth paragraph), and claims of imported establishments."""

from datetime import date, datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.facilities.identity import installation_records
from apps.facilities.models import Establishment, Operator, OperatorChange, Status, Tenure
from apps.facilities.record import record_changed
from apps.facilities.services.common import decide, require_ministry, require_role, tell_administrators, tell_ministry
from apps.facilities.services.establishments import DESCRIPTION, locked
from apps.support.accounts.audit import record
from apps.support.accounts.models import Role, User
from apps.support.accounts.services.saving import Changes

# These reach the former operator's people, so they leave with it.
CONTACTS = (
    "phone",
    "fax",
    "email",
    *(name for name in DESCRIPTION if name.startswith(("representative", "responsible"))),
)


@transaction.atomic
def request_change(
    user: User,
    establishment: Establishment,
    new_operator: Operator,
    effective_on: date | None,
    *,
    requested_for: Operator,
    explanation: str = "",
    now: datetime,
) -> OperatorChange:
    """Asked by an administrator of `requested_for`, the present operator or the new one. A claim has no date."""
    establishment = locked(establishment)
    require_role(user, requested_for, Role.ADMINISTRATOR)
    if requested_for not in (establishment.operator, new_operator):
        raise PermissionDenied
    change = _propose(user, establishment, new_operator, effective_on, now)
    if establishment.operator_changes.filter(new_operator=new_operator, status=Status.PENDING).exists():
        raise ValidationError(_("This change has already been requested, and awaits the ministry’s decision."))
    change.requested_for, change.explanation = requested_for, explanation
    change.save()
    _record(user, change, "requested", _("Change of operator requested"), _summary(change), explanation)
    tell_ministry("change_requested", change=change)
    tell_administrators(_parties(change), "change_requested", at=establishment.pk, change=change)
    return change


@transaction.atomic
def withdraw_change(user: User, change: OperatorChange, now: datetime) -> None:
    require_role(user, change.requested_for, Role.ADMINISTRATOR)
    _close(user, _locked(change), Status.WITHDRAWN, "", now)


@transaction.atomic
def decide_change(user: User, change: OperatorChange, *, approve: bool, reason: str = "", now: datetime) -> None:
    require_ministry(user)
    change = _locked(change)
    if approve:
        _approve(user, change, reason, now)
    else:
        _close(user, change, Status.REFUSED, reason, now)


@transaction.atomic
def record_change(
    user: User,
    establishment: Establishment,
    new_operator: Operator,
    effective_on: date | None,
    *,
    reason: str,
    now: datetime,
) -> OperatorChange:
    """The ministry makes the change with no request."""
    require_ministry(user)
    change = _propose(user, locked(establishment), new_operator, effective_on, now)
    _approve(user, change, reason, now)
    return change


def _locked(change: OperatorChange) -> OperatorChange:
    # Every change to a request is made under its establishment's lock.
    return locked(change.establishment).operator_changes.get(pk=change.pk)


def _propose(
    user: User, establishment: Establishment, new_operator: Operator, effective_on: date | None, now: datetime
) -> OperatorChange:
    if not new_operator.is_approved:
        raise ValidationError(_("The new operator’s registration has not been approved."))
    if new_operator == establishment.operator:
        raise ValidationError(_("This operator already operates the establishment."))
    if establishment.operator is None:
        effective_on = None
    elif effective_on is None:
        raise ValidationError({"effective_on": _("Enter the new operator’s first day.")})
    elif establishment.operated_since and effective_on <= establishment.operated_since:
        raise ValidationError({"effective_on": _("This date must come after the present operator’s first day.")})
    return OperatorChange(
        establishment=establishment,
        former_operator=establishment.operator,
        new_operator=new_operator,
        effective_on=effective_on,
        requested_by=user,
        requested_at=now,
    )


def _approve(user: User, change: OperatorChange, reason: str, now: datetime) -> None:
    establishment = change.establishment
    if change.is_pending and change.effective_on and change.effective_on > timezone.localdate(now):
        raise ValidationError(_("A change can be approved only on or after the new operator’s first day."))
    _close(user, change, Status.APPROVED, reason, now)
    if change.former_operator and change.effective_on:
        Tenure.objects.create(
            establishment=establishment,
            operator=change.former_operator,
            started_on=establishment.operated_since,
            ended_on=change.effective_on,
            closed_on=establishment.closed_on,
            installations=installation_records(establishment),
            **{name: getattr(establishment, name) for name in DESCRIPTION},
        )
        for name in CONTACTS:
            setattr(establishment, name, "")
    establishment.operator, establishment.operated_since = change.new_operator, change.effective_on
    establishment.save()
    record_changed([establishment.pk])
    # They were made about an operator that has now left.
    for overtaken in establishment.operator_changes.filter(status=Status.PENDING):
        _close(user, overtaken, Status.WITHDRAWN, "", now)
    establishment.closures.filter(status=Status.PENDING).update(status=Status.WITHDRAWN, decided_at=now)


def _close(user: User, change: OperatorChange, status: Status, reason: str, now: datetime) -> None:
    descriptions = {
        Status.APPROVED: _("Change of operator approved"),
        Status.REFUSED: _("Change of operator refused"),
        Status.WITHDRAWN: _("Change of operator withdrawn"),
    }
    changes = decide(change, status, reason, now)
    if change.is_approved:
        changes |= _summary(change)
    _record(user, change, status, descriptions[status], changes, reason)
    tell_administrators(_parties(change), "change_decided", at=change.establishment_id, change=change)


def _parties(change: OperatorChange) -> list[Operator]:
    return [operator for operator in (change.former_operator, change.new_operator) if operator]


def _summary(change: OperatorChange) -> Changes:
    former = change.former_operator.name if change.former_operator else None
    day: Changes = {"effective_on": (None, change.effective_on)} if change.effective_on else {}
    return {"new_operator": (former, change.new_operator.name), **day}


def _record(
    user: User, change: OperatorChange, step: str, description: StrOrPromise, changes: Changes, reason: str
) -> None:
    for operator in _parties(change):
        action = f"operator_change.{step}"
        record(user, action, description, change, organization=operator.organization, changes=changes, reason=reason)
