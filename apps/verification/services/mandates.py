"""Giving, accepting and ending a mandate, and handing over its versions."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, require_filer
from apps.declarations.models import Declaration, Version
from apps.declarations.services.versions import freeze_draft
from apps.declarations.transitions import transition
from apps.facilities.selectors import operator_for
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import has_role
from apps.verification.access import require_member
from apps.verification.eligibility import eligibility
from apps.verification.models import Body, Mandate, Member, ReportDraft
from apps.verification.services import acts
from apps.verification.services.common import lock
from apps.verification.services.requests import close_requests
from apps.verification.services.team import propose_reviewer


@transaction.atomic
def offer_mandate(
    user: User, declaration: Declaration, body: Body, now: datetime, *, of_draft: bool, message: str = ""
) -> Mandate:
    """On the draft, which is then frozen, or on the version in force."""
    require_filer(user, declaration, *EDITORS)
    workflow.lock(declaration)
    operator = operator_for(declaration.establishment, declaration.year)
    assert operator is not None
    if declaration.regime != GREENHOUSE_GASES:
        raise RefusedError(_("Only greenhouse gas declarations are verified."))
    if declaration.mandates.filter(status__in=Mandate.OPEN).exists():
        raise RefusedError(_("This declaration already has a mandate. Withdraw it before giving another."))
    version = _version(user, declaration, of_draft, now)
    _refuse_unless_eligible(body, version, now)
    mandate = Mandate.objects.create(
        declaration=declaration,
        operator=operator,
        body=body,
        version=version,
        message=message,
        offered_by=user,
        offered_at=now,
    )
    with transition(mandate, acts.OFFER, user, now) as facts:
        facts.update(body=body, advice=Text.join(filter(None, [message, acts.ANSWER]), "\n\n"))
    return mandate


def hand_over(user: User, mandate: Mandate, now: datetime, *, of_draft: bool) -> None:
    with transition(mandate, acts.HAND_OVER, user, now) as facts:
        version = _version(user, mandate.declaration, of_draft, now)
        if version == mandate.version:
            raise RefusedError(_("The body already has this very version."))
        mandate.version, mandate.outdated = version, False
        # A conclusion is about one version. All else that was typed stays.
        ReportDraft.objects.filter(mandate=mandate).update(conclusion="", review_asked_at=None)
        if mandate.is_accepted:
            # The new version may be under the first edition that asks for one.
            propose_reviewer(mandate)
        facts.update({"number": version.number} | ({} if mandate.is_accepted else {"advice": acts.ANSWER}))


def accept_mandate(user: User, mandate: Mandate, verifier: User, now: datetime, *, independent: bool) -> None:
    with transition(mandate, acts.ACCEPT, user, now) as facts:
        _designate(user, mandate, verifier, independent, now)
        propose_reviewer(mandate)
        facts.update(body=mandate.body, verifier=verifier)


@transaction.atomic
def designate_verifier(user: User, mandate: Mandate, verifier: User, now: datetime, *, independent: bool) -> None:
    require_member(user, mandate.body, Role.ADMINISTRATOR)
    lock(mandate, Mandate.Status.ACCEPTED)
    if verifier != mandate.verifier:
        with transition(mandate, acts.DESIGNATE, user, now) as facts:
            _designate(user, mandate, verifier, independent, now)
            propose_reviewer(mandate)
            facts.update(verifier=verifier)


def decline_mandate(user: User, mandate: Mandate, reason: str, now: datetime) -> None:
    with transition(mandate, acts.DECLINE, user, now, detail=reason) as facts:
        mandate.closing_reason = reason
        facts.update(body=mandate.body)


def withdraw_mandate(user: User, mandate: Mandate, reason: str, now: datetime) -> None:
    """Either party ends it. The body loses its access, and the reports that it signed stand."""
    with transition(mandate, acts.WITHDRAW, user, now, detail=reason) as facts:
        close_requests(mandate, now)
        mandate.closing_reason = reason
        facts.update(body=mandate.body)


def confirm_mandate(user: User, mandate: Mandate, now: datetime) -> None:
    """The new operator offers it again, and the body has to declare its independence from that operator."""
    with transition(mandate, acts.CONFIRM, user, now) as facts:
        _refuse_unless_eligible(mandate.body, mandate.version, now)
        operator = operator_for(mandate.declaration.establishment, mandate.declaration.year)
        assert operator is not None
        mandate.operator, mandate.offered_by, mandate.offered_at, mandate.message = operator, user, now, ""
        facts.update(body=mandate.body, operator=operator)


def _version(user: User, declaration: Declaration, of_draft: bool, now: datetime) -> Version:
    if of_draft:
        return freeze_draft(user, declaration, now)
    if declaration.in_force is None:
        raise RefusedError(_("No version of this declaration is in force."))
    return declaration.in_force


def _refuse_unless_eligible(body: Body, version: Version, now: datetime) -> None:
    if refusals := eligibility(body, version, now).refusals:
        raise RefusedError(" ".join(refusals))


def _designate(user: User, mandate: Mandate, verifier: User, independent: bool, now: datetime) -> None:
    if not independent:
        raise RefusedError(_("Declare the body’s independence."))
    if not has_role(verifier, mandate.body.organization, Role.VERIFIER):
        raise RefusedError(_("Choose one of the body’s verifiers."))
    _refuse_unless_eligible(mandate.body, mandate.version, now)
    if verifier != mandate.verifier:
        ReportDraft.objects.update_or_create(mandate=mandate, defaults={"verifier_phone": ""})
        mandate.members.filter(user=mandate.verifier, has_worked=False).delete()
    Member.objects.update_or_create(mandate=mandate, user=verifier, defaults={"is_reviewer": False})
    mandate.verifier, mandate.accepted_by, mandate.accepted_at = verifier, user, now
