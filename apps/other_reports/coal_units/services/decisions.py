"""What a federal reviewer does for the Minister."""

from datetime import date, datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.other_reports.coal_units.access import is_federal_reviewer, operator_members
from apps.other_reports.coal_units.content import content_on
from apps.other_reports.coal_units.models import Decision, Filing, Outcome, Unit
from apps.other_reports.coal_units.offers import outcomes_open
from apps.other_reports.coal_units.records import inputs_of, register_for
from apps.protocols.coal.filings.register import plain_number
from apps.protocols.coal.filings.temporary_exemption import REVOCATION_GROUNDS
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.support.ui.dates import day_in_quebec


@transaction.atomic
def assign_number(user: User, filing: Filing, number: str, now: datetime) -> None:
    filing, number = _open(user, filing, Outcome.REGISTERED), plain_number(number)
    if not number or Unit.objects.filter(number=number).exists():
        raise RefusedError(_("Another unit already has this number."))
    filing.unit.number = number
    filing.unit.save()
    _record(user, filing, Outcome.REGISTERED, now)


@transaction.atomic
def decide(
    user: User,
    filing: Filing,
    outcome: Outcome,
    now: datetime,
    *,
    reasons: str,
    day: date | None = None,
    ground: str = "",
) -> None:
    """`day` is the last day of effect or, for a proposed revocation, the last day for representations."""
    if outcome == Outcome.REGISTERED:
        raise ValueError("A registration is answered by assign_number.")
    filing, today = _open(user, filing, outcome), day_in_quebec(now)
    if not reasons.strip():
        raise RefusedError(_("Give the reasons."))
    if outcome == Outcome.GRANTED:
        _check_grant(filing, day)
    elif outcome == Outcome.REVOCATION_PROPOSED and not (ground in REVOCATION_GROUNDS and day and day > today):
        raise RefusedError(_("Give the ground, and a later day by which representations are due."))
    elif outcome == Outcome.ENDED and not day:
        raise RefusedError(_("Give the last day of effect."))
    elif outcome == Outcome.REVOKED:
        _check_heard(filing, today)
        day = today
    before = set(register_for(today.year).effects)
    _record(user, filing, outcome, now, reasons=reasons, day=day, ground=ground)
    if outcome == Outcome.ENDED:
        # An extension would otherwise outlast the exemption that it extends.
        for extension in filing.followers.filter(kind="extension", decisions__outcome=Outcome.GRANTED):
            _record(user, extension, outcome, now, reasons=reasons, day=day)
    touched = {number for number, _effect in before ^ set(register_for(today.year).effects)}
    told = set(operator_members(filing.unit))
    for unit in Unit.objects.filter(number__in=touched):
        others = [member for member in operator_members(unit) if member not in told]
        notify(others, "coal_units/mail/affected", {"unit": unit})


def _open(user: User, filing: Filing, outcome: Outcome) -> Filing:
    if not is_federal_reviewer(user):
        raise PermissionDenied
    # One decision can bar another on any unit, so they all take turns.
    list(Unit.objects.select_for_update(no_key=True).order_by("pk").values("pk"))
    filing = Filing.objects.get(pk=filing.pk)
    if outcome not in outcomes_open(filing):
        raise RefusedError(_("This decision can no longer be made."))
    return filing


def _check_grant(filing: Filing, last_day: date | None) -> None:
    """Something granted or registered since the application was made may now stand in its way."""
    if errors := content_on(filing, filing.made_on).examination.errors:
        raise RefusedError(" ".join(str(error.message) for error in errors))
    emergency = filing.parent if filing.kind == "extension" else filing
    if last_day and not (emergency and emergency.kind == "emergency" and last_day >= inputs_of(emergency).arose_on):
        raise RefusedError(_("Only an emergency exemption takes a last day, which cannot precede the emergency."))


def _check_heard(filing: Filing, today: date) -> None:
    proposal = filing.latest
    assert proposal
    answered = filing.followers.filter(kind="representations", signed_at__gte=proposal.decided_at).exists()
    if not answered and today <= (proposal.day or today):
        raise RefusedError(
            _("The responsible person has not been heard yet, and still has time to make representations.")
        )


def _record(user: User, filing: Filing, outcome: Outcome, now: datetime, **details: Any) -> None:
    decision = Decision.objects.create(filing=filing, outcome=outcome, decided_at=now, decided_by=user, **details)
    # The reasons stay out of the audit trail, which the ministry reads.
    audit.record(
        user, f"coal_filing.{outcome}", outcome.label, filing, organization=filing.organization, for_ministry=False
    )
    notify(operator_members(filing.unit), "coal_units/mail/decided", {"filing": filing, "decision": decision})
