"""Sending a signed report to the ministry, with the declaration or after it."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.access import require_filer, reviewers_of
from apps.declarations.models import Declaration
from apps.support.accounts.models import Role, User
from apps.verification.models import Mandate, Report, Transmission
from apps.verification.services.common import lock, log, tell, tell_body, tell_emitter

ANOTHER_VERSION = Text(
    "The emitter has not handed this version over to you. Your mandate is still on version {number}.",
    "L’émetteur ne vous a pas remis cette version. Votre mandat porte toujours sur la version {number}.",
)


def obstacle_to_transmitting(report: Report) -> str:
    version = report.version
    if version.reports.filter(number__gt=report.number).exists():
        return _("A later report on the same version replaces this one.")
    if version.is_voided:
        return _("The version that this report covers was voided.")
    if not version.is_submitted:
        return _("This report covers a version that has not been submitted. It goes with that version only.")
    return ""


@transaction.atomic
def transmit_report(user: User, report: Report, now: datetime) -> Transmission:
    require_filer(user, report.mandate.declaration, Role.SIGNATORY)
    lock(report.mandate)
    report.refresh_from_db()
    if report.is_transmitted:
        return report.transmission
    if obstacle := obstacle_to_transmitting(report):
        raise RefusedError(obstacle)
    return _transmit(user, report, now)


def follow_version_in_force(declaration: Declaration, now: datetime) -> None:
    """Signing a declaration transmits the report that was waiting for it."""
    version, mandate = declaration.in_force, declaration.mandates.filter(status=Mandate.Status.ACCEPTED).first()
    if version is None or mandate is None:
        return
    submission, report = version.submission, mandate.reports.filter(version=version).first()
    # A version also comes back into force when its correction is voided, which is no act of the emitter's.
    signed_just_now = submission.received_at == now and not submission.received_outside
    if signed_just_now and report and not report.is_transmitted:
        _transmit(submission.submitted_by, report, now)
    elif mandate.version_id != version.pk:
        words = Text("Version {number} is now in force", "La version {number} est maintenant en vigueur")
        advice = ANOTHER_VERSION.format(number=mandate.version.number)
        tell_body(mandate, words.format(number=version.number), advice=advice)


def _transmit(user: User, report: Report, now: datetime) -> Transmission:
    transmission = Transmission.objects.create(report=report, transmitted_at=now, transmitted_by=user)
    mandate = report.mandate
    words = Text(
        "Verification report on version {number} transmitted to the ministry",
        "Rapport de vérification de la version {number} transmis au ministère",
    ).format(number=report.version.number)
    log(mandate, user, "report.transmitted", words, now, public=True)
    tell_emitter(mandate, words)
    tell_body(mandate, words)
    tell(reviewers_of(mandate.declaration), words, mandate, report.get_absolute_url())
    return transmission
