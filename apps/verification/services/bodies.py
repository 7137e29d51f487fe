"""Registering a body, and the life of its accreditations."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.facilities.models import Status
from apps.facilities.services.common import decide, require_ministry
from apps.support.accounts.audit import record
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import has_role, members_of, staff_of
from apps.support.accounts.services.members import add_member
from apps.support.accounts.services.saving import Changes, save_values, save_with_name
from apps.support.ui.dates import day_in_quebec, long_date
from apps.verification.access import require_member
from apps.verification.models import Accreditation, Body
from apps.verification.services.common import store_pdf, tell

DETAILS = ("address", "phone", "email")
ACCREDITATION = ("accreditor", "accreditor_contact", "number", "accredited_on", "expires_on")
NOTICE_BEFORE_LAPSE = timedelta(days=60)

DECISIONS = {
    Status.APPROVED: Text("Accreditation approved", "Accréditation approuvée"),
    Status.REFUSED: Text("Accreditation refused", "Accréditation refusée"),
    Status.WITHDRAWN: Text("Approval of the accreditation withdrawn", "Approbation de l’accréditation retirée"),
}
LAPSING = Text("Accreditation ends on {day}", "Fin de l’accréditation le {day}")
RENEW = Text(
    "After that day the body can neither accept a mandate nor sign a report. Submit the renewed certificate in time "
    "for the ministry to approve it.",
    "Après cette date, l’organisme ne pourra ni accepter de mandat ni signer de rapport. Soumettez le certificat "
    "renouvelé assez tôt pour que le ministère l’approuve.",
)


@transaction.atomic
def register_body(user: User, details: Mapping[str, Any], now: datetime, *, as_verifier: bool = False) -> Body:
    """`details` holds `name` and the DETAILS. The user becomes its administrator."""
    body = Body(organization=Organization(kind=Organization.Kind.VERIFICATION_BODY))
    changes = save_with_name(body.organization, body, details, DETAILS)
    words = Text("Verification body registered", "Organisme de vérification inscrit")
    record(user, "body.registered", words, body, organization=body.organization, changes=changes)
    add_member(user, body.organization, user, Role.ADMINISTRATOR, *([Role.VERIFIER] if as_verifier else []), now=now)
    return body


@transaction.atomic
def update_body(user: User, body: Body, details: Mapping[str, Any]) -> None:
    """Once a certificate is submitted, only the ministry renames the body, or it could take another's name."""
    named = body.accreditations.filter(status__in=[Status.PENDING, Status.APPROVED]).exists()
    if has_role(user, body.organization, Role.ADMINISTRATOR):
        if named and details.get("name", body.name) != body.name:
            raise ValidationError({"name": _("Only the ministry can rename a body that has submitted a certificate.")})
    else:
        require_ministry(user)
    if changes := save_with_name(body.organization, body, details, DETAILS):
        words = Text("Body’s details changed", "Coordonnées de l’organisme modifiées")
        record(user, "body.changed", words, body, organization=body.organization, changes=changes)


@transaction.atomic
def submit_accreditation(
    user: User, body: Body, values: Mapping[str, Any], certificate: File, now: datetime
) -> Accreditation:
    require_member(user, body, Role.ADMINISTRATOR)
    if values["expires_on"] < values["accredited_on"]:
        raise ValidationError({"expires_on": _("The accreditation cannot end before it starts.")})
    if values["expires_on"] < day_in_quebec(now):
        raise ValidationError({"expires_on": _("This accreditation has already lapsed.")})
    stored, name = store_pdf(certificate, "certificate", body.pk)
    accreditation = Accreditation(
        body=body, certificate=stored, certificate_name=name, requested_by=user, requested_at=now
    )
    changes = save_values(accreditation, values, ACCREDITATION)
    words = Text("Accreditation submitted for approval", "Accréditation soumise pour approbation")
    record(user, "accreditation.submitted", words, accreditation, organization=body.organization, changes=changes)
    tell(staff_of(Organization.Kind.MINISTRY), words, body, accreditation.get_absolute_url())
    return accreditation


@transaction.atomic
def decide_accreditation(
    user: User, accreditation: Accreditation, now: datetime, *, approve: bool, reason: str = ""
) -> None:
    _lock_as_ministry(user, accreditation)
    changes = decide(accreditation, Status.APPROVED if approve else Status.REFUSED, reason, now)
    _announce(user, accreditation, changes)


@transaction.atomic
def withdraw_approval(user: User, accreditation: Accreditation, reason: str, now: datetime) -> None:
    """For a certificate that was suspended, or approved in error. Reports already signed stand."""
    _lock_as_ministry(user, accreditation)
    if not accreditation.is_approved:
        raise RefusedError(_("This accreditation is not approved."))
    accreditation.status, accreditation.decision_reason, accreditation.decided_at = Status.WITHDRAWN, reason, now
    accreditation.save()
    _announce(user, accreditation, {"status": (Status.APPROVED, Status.WITHDRAWN)})


def lapsing(now: datetime) -> QuerySet[Accreditation]:
    """Those that end soon, with no approved renewal to take over the next day."""
    today = day_in_quebec(now)
    renewals = Accreditation.objects.approved().filter(
        body=OuterRef("body"),
        expires_on__gt=OuterRef("expires_on"),
        accredited_on__lte=OuterRef("expires_on") + timedelta(days=1),
    )
    return Accreditation.objects.valid_on(today).filter(~Exists(renewals), expires_on__lte=today + NOTICE_BEFORE_LAPSE)


@transaction.atomic
def remind_of_lapses(now: datetime) -> None:
    for accreditation in lapsing(now).filter(reminded_at=None).select_for_update(skip_locked=True, no_key=True):
        accreditation.reminded_at, body, last = now, accreditation.body, accreditation.expires_on
        accreditation.save(update_fields=["reminded_at"])
        words = LAPSING.format(day=Text(long_date(last, "en"), long_date(last, "fr")))
        record(None, "accreditation.reminded", words, accreditation, organization=body.organization)
        tell(members_of(body.organization), words, body, body.get_absolute_url(), advice=RENEW)


def _lock_as_ministry(user: User, accreditation: Accreditation) -> None:
    require_ministry(user)
    if has_role(user, accreditation.body.organization):
        raise PermissionDenied
    accreditation.refresh_from_db(from_queryset=Accreditation.objects.select_for_update(no_key=True))


def _announce(user: User, accreditation: Accreditation, changes: Changes) -> None:
    body, words, reason = accreditation.body, DECISIONS[Status(accreditation.status)], accreditation.decision_reason
    action = f"accreditation.{accreditation.status}"
    record(user, action, words, accreditation, organization=body.organization, changes=changes, reason=reason)
    tell(members_of(body.organization), words, body, body.get_absolute_url(), detail=reason)
