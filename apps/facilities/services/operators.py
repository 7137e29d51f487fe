"""Registering an operator, and the ministry's decision on it."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.facilities.models import Operator, Status
from apps.facilities.record import record_changed
from apps.facilities.services.common import decide, require_ministry, require_role, tell_administrators, tell_ministry
from apps.support.accounts.audit import record
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import is_ministry
from apps.support.accounts.services.members import add_roles, spelt
from apps.support.accounts.services.saving import Changes, save_with_name

DETAILS = ("neq", "address", "city", "province", "postal_code", "phone", "email")
FOUNDER_ROLES = {Role.PREPARER, Role.SIGNATORY}


@transaction.atomic
def register_operator(user: User, details: Mapping[str, Any], roles: Iterable[str], now: datetime) -> Operator:
    """`details` holds `name` and the DETAILS. The user becomes administrator, and takes `roles` too."""
    operator = Operator(organization=Organization(kind=Organization.Kind.OPERATOR), requested_by=user, requested_at=now)
    changes = _save_details(operator, details)
    held = [Role.ADMINISTRATOR, *sorted(FOUNDER_ROLES.intersection(roles))]
    add_roles(operator.organization, user, held, now)
    changes["roles"] = (None, spelt(held))
    record(
        user,
        "operator.registered",
        _("Operator registered"),
        operator,
        organization=operator.organization,
        changes=changes,
    )
    tell_ministry("registration_received", operator=operator)
    return operator


@transaction.atomic
def update_operator(user: User, operator: Operator, details: Mapping[str, Any], now: datetime) -> None:
    """A refused registration goes back to the ministry, which alone can change an approved operator's NEQ."""
    operator = _locked(operator)
    by_ministry = is_ministry(user)
    if not by_ministry:
        require_role(user, operator, Role.ADMINISTRATOR)
    resubmitted = operator.status == Status.REFUSED and not by_ministry
    if resubmitted:
        operator.status, operator.requested_at = Status.PENDING, now
        operator.decided_at, operator.decision_reason = None, ""
    changes = _save_details(operator, details)
    if "neq" in changes and operator.is_approved and not by_ministry:
        raise ValidationError({"neq": _("Only the ministry can change the NEQ of an approved operator.")})
    if resubmitted:
        changes["status"] = (Status.REFUSED, Status.PENDING)
        tell_ministry("registration_received", operator=operator)
    if "name" in changes:
        held = [*operator.establishments.values_list("pk"), *operator.tenures.values_list("establishment")]
        record_changed({pk for (pk,) in held})
    if changes:
        description = _("Operator’s details changed")
        record(user, "operator.changed", description, operator, organization=operator.organization, changes=changes)


@transaction.atomic
def decide_registration(user: User, operator: Operator, *, approve: bool, reason: str = "", now: datetime) -> None:
    require_ministry(user)
    operator = _locked(operator)
    if approve:
        _require_free_neq(operator, operator.neq)
    changes = decide(operator, Status.APPROVED if approve else Status.REFUSED, reason, now)
    record(
        user,
        f"operator.{operator.status}",
        _("Registration approved") if approve else _("Registration refused"),
        operator,
        organization=operator.organization,
        changes=changes,
        reason=reason,
    )
    tell_administrators([operator], "registration_decided", operator=operator)


def _locked(operator: Operator) -> Operator:
    return Operator.objects.select_for_update().get(pk=operator.pk)


def _save_details(operator: Operator, details: Mapping[str, Any]) -> Changes:
    if "neq" in details:
        _require_free_neq(operator, details["neq"])
    return save_with_name(operator.organization, operator, details, DETAILS)


def _require_free_neq(operator: Operator, neq: str) -> None:
    digits = "".join(filter(str.isdigit, neq))
    if Operator.objects.filter(neq=digits, status=Status.APPROVED).exclude(pk=operator.pk).exists():
        raise ValidationError(
            {"neq": _("An approved operator already has this NEQ. Its administrator can invite other people.")}
        )
