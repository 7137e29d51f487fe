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
from apps.facilities.selectors import operator_for
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import has_role
from apps.verification.access import require_member
from apps.verification.eligibility import eligibility
from apps.verification.models import Body, Mandate, ReportDraft
from apps.verification.services.common import lock, log, tell_body, tell_emitter

ANSWER = Text(
    "An administrator of the body can accept or decline it.",
    "Un administrateur de l’organisme peut l’accepter ou le refuser.",
)
LOOK_AGAIN = Text(
    "Your visits, errors and text are kept. Mark the errors that this version corrects, then conclude again.",
    "Vos visites, vos erreurs et vos textes sont conservés. Indiquez les erreurs que cette version corrige, puis "
    "concluez de nouveau.",
)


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
    words = Text("Verification mandate offered to {body}", "Mandat de vérification proposé à {body}").format(body=body)
    log(mandate, user, "mandate.offered", words, now, public=False)
    tell_body(mandate, words, advice=ANSWER, detail=message)
    return mandate


@transaction.atomic
def hand_over(user: User, mandate: Mandate, now: datetime, *, of_draft: bool) -> None:
    require_filer(user, mandate.declaration, *EDITORS)
    lock(mandate, *Mandate.OPEN)
    version = _version(user, mandate.declaration, of_draft, now)
    if version == mandate.version:
        raise RefusedError(_("The body already has this very version."))
    mandate.version = version
    mandate.save(update_fields=["version"])
    # A conclusion is about one version. All else that was typed stays.
    ReportDraft.objects.filter(mandate=mandate).update(conclusion="")
    words = Text("Version {number} handed over for verification", "Version {number} remise pour vérification").format(
        number=version.number
    )
    log(mandate, user, "mandate.handed_over", words, now, public=False)
    tell_body(mandate, words, advice=LOOK_AGAIN if mandate.is_accepted else ANSWER)


@transaction.atomic
def accept_mandate(user: User, mandate: Mandate, verifier: User, now: datetime, *, independent: bool) -> None:
    require_member(user, mandate.body, Role.ADMINISTRATOR)
    lock(mandate, Mandate.Status.OFFERED)
    mandate.status = Mandate.Status.ACCEPTED
    _designate(user, mandate, verifier, independent, now)
    ReportDraft.objects.create(mandate=mandate)
    workflow.grant_access(mandate.declaration, mandate.body.organization, now)
    words = Text(
        "Mandate accepted by {body}, which declared its independence and designated {verifier}",
        "Mandat accepté par {body}, qui a déclaré son indépendance et désigné {verifier}",
    )
    _announce(user, mandate, "mandate.accepted", words.format(body=mandate.body, verifier=verifier), now, public=True)


@transaction.atomic
def designate_verifier(user: User, mandate: Mandate, verifier: User, now: datetime, *, independent: bool) -> None:
    require_member(user, mandate.body, Role.ADMINISTRATOR)
    lock(mandate, Mandate.Status.ACCEPTED)
    if verifier == mandate.verifier:
        return
    _designate(user, mandate, verifier, independent, now)
    ReportDraft.objects.filter(mandate=mandate).update(verifier_phone="")
    words = Text("{verifier} designated as verifier", "Désignation de {verifier} pour la vérification")
    _announce(user, mandate, "mandate.designated", words.format(verifier=verifier), now, public=True)


@transaction.atomic
def decline_mandate(user: User, mandate: Mandate, reason: str, now: datetime) -> None:
    require_member(user, mandate.body, Role.ADMINISTRATOR)
    lock(mandate, Mandate.Status.OFFERED)
    mandate.status, mandate.closing_reason = Mandate.Status.DECLINED, reason
    mandate.save()
    words = Text("Mandate declined by {body}", "Mandat refusé par {body}").format(body=mandate.body)
    _announce(user, mandate, "mandate.declined", words, now, public=False)


@transaction.atomic
def withdraw_mandate(user: User, mandate: Mandate, reason: str, now: datetime) -> None:
    """Either party ends it. The body loses its access, and the reports that it signed stand."""
    if not has_role(user, mandate.body.organization, Role.ADMINISTRATOR):
        require_filer(user, mandate.declaration, *EDITORS)
    lock(mandate, *Mandate.OPEN)
    was_accepted = mandate.is_accepted
    mandate.status, mandate.closing_reason = Mandate.Status.WITHDRAWN, reason
    mandate.save()
    workflow.revoke_access(mandate.declaration, mandate.body.organization, now)
    words = Text("Mandate of {body} withdrawn", "Mandat de {body} retiré").format(body=mandate.body)
    _announce(user, mandate, "mandate.withdrawn", words, now, public=was_accepted)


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
    mandate.verifier, mandate.accepted_by, mandate.accepted_at = verifier, user, now
    mandate.save()


def _announce(user: User, mandate: Mandate, action: str, words: Text, now: datetime, *, public: bool) -> None:
    log(mandate, user, action, words, now, public=public, detail=mandate.closing_reason)
    tell_emitter(mandate, words, detail=mandate.closing_reason)
    tell_body(mandate, words, detail=mandate.closing_reason)
