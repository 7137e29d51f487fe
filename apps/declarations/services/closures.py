"""Closing and reopening an establishment. An operator cannot end its own duties: the ministry decides that."""

from copy import copy
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.declarations.obligations import obligation
from apps.declarations.records import Records
from apps.facilities.models import Closure, Establishment, Status
from apps.facilities.record import record_changed
from apps.facilities.selectors import DESCRIBERS
from apps.facilities.services.common import decide, require_ministry, require_role, tell_ministry
from apps.facilities.services.establishments import locked
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.support.accounts.roles import is_ministry, members_to_mail
from apps.support.accounts.services.saving import save_values

STEPS = {
    Status.PENDING: _("Closure sent to the ministry for approval"),
    Status.APPROVED: _("Closure approved"),
    Status.REFUSED: _("Closure refused"),
    Status.WITHDRAWN: _("Request for closure withdrawn"),
}


@transaction.atomic
def record_closure(
    user: User, establishment: Establishment, closed_on: date | None, reason: str, now: datetime
) -> Closure | None:
    """With no date, the establishment is open again. It gives the request, if the ministry has to decide."""
    establishment, by_ministry = locked(establishment), is_ministry(user)
    operator = None if by_ministry else require_role(user, establishment.operator, *DESCRIBERS, at=establishment.pk)
    if closed_on:
        _check_date(establishment, closed_on, now)
    for earlier in establishment.closures.filter(status=Status.PENDING):
        decide(earlier, Status.WITHDRAWN, "", now)
        _announce(user, earlier)
    if operator and closed_on and years_ended_by(establishment, closed_on):
        closure = establishment.closures.create(
            operator=operator, closed_on=closed_on, explanation=reason, requested_by=user, requested_at=now
        )
        _announce(user, closure)
        return closure
    if _set_date(user, establishment, closed_on, reason) and not by_ministry:
        tell_ministry("closure", establishment=establishment, reason=reason)
    return None


@transaction.atomic
def decide_closure(user: User, closure: Closure, *, approve: bool, reason: str = "", now: datetime) -> None:
    require_ministry(user)
    establishment = locked(closure.establishment)
    closure = establishment.closures.get(pk=closure.pk)
    decide(closure, Status.APPROVED if approve else Status.REFUSED, reason, now)
    if approve:
        _check_date(establishment, closure.closed_on, now)
        _set_date(user, establishment, closure.closed_on, closure.explanation)
    _announce(user, closure)


def years_ended_by(establishment: Establishment, closed_on: date) -> list[int]:
    """Those, up to next year, for which the establishment must now report or be verified, and no longer would."""
    records, closed = Records([establishment.pk]), copy(establishment)
    closed.closed_on, history = closed_on, records.history_for_duties(establishment.pk)
    return [
        year
        for year, edition in records.editions.items()
        for now, then in [[obligation(each, year, history, edition) for each in (establishment, closed)]]
        if now.report.applies > then.report.applies or now.verify.applies > then.verify.applies
    ]


def _check_date(establishment: Establishment, closed_on: date, now: datetime) -> None:
    if closed_on > timezone.localdate(now):
        raise ValidationError({"closed_on": _("Record the closure once it has happened: this date is in the future.")})
    if establishment.operated_since and closed_on < establishment.operated_since:
        raise ValidationError({"closed_on": _("This date is before the present operator’s first day.")})
    if later := establishment.declarations.filter(year__gt=closed_on.year, period="", in_force__isnull=False).first():
        message = _(
            "A declaration for %(year)s is in force, so the establishment cannot have closed before that year. "
            "Check the date, or have that declaration voided first."
        )
        raise ValidationError({"closed_on": message % {"year": later.year}})


def _set_date(user: User, establishment: Establishment, closed_on: date | None, reason: str) -> bool:
    if changes := save_values(establishment, {"closed_on": closed_on}, ["closed_on"]):
        words = _("Closure recorded") if closed_on else _("Establishment reopened")
        organization = establishment.operator.organization if establishment.operator else None
        audit.record(
            user,
            "establishment.closure",
            words,
            establishment,
            organization=organization,
            changes=changes,
            reason=reason,
        )
        record_changed([establishment.pk])
    return bool(changes)


def _announce(user: User, closure: Closure) -> None:
    words, reason = (
        STEPS[Status(closure.status)],
        closure.explanation if closure.is_pending else closure.decision_reason,
    )
    audit.record(
        user, f"closure.{closure.status}", words, closure, organization=closure.operator.organization, reason=reason
    )
    context = {"closure": closure, "words": words, "reason": reason}
    people = members_to_mail(closure.operator.organization, closure.establishment_id, *DESCRIBERS)
    notify(people, "facilities/mail/closure_request", context)
    if closure.is_pending:
        tell_ministry("closure_request", **context)
