"""Sending a signed report to the ministry, with the declaration or after it."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.access import require_filer
from apps.declarations.models import Version
from apps.declarations.transitions import transition
from apps.support.accounts.models import Role, User
from apps.verification.models import Report, Transmission
from apps.verification.services import acts
from apps.verification.services.common import lock


def obstacle_to_transmitting(report: Report) -> str:
    """A report goes with any version that has the content that it covers."""
    version = report.version
    if Report.objects.filter(version__document=version.sha256, number__gt=report.number).exists():
        return _("A later report on the same version replaces this one.")
    if Version.objects.filter(document=version.sha256, submission__isnull=False, submission__voiding=None).exists():
        return ""
    if version.is_voided:
        return _("The version that this report covers was voided.")
    return _("This report covers a version that has not been submitted. It goes with that version only.")


@transaction.atomic
def transmit_report(user: User, report: Report, now: datetime) -> Transmission:
    require_filer(user, report.mandate.declaration, Role.SIGNATORY)
    lock(report.mandate)
    report.refresh_from_db()
    if report.is_transmitted:
        return report.transmission
    with transition(report.mandate, acts.TRANSMIT, user, now) as facts:
        if obstacle := obstacle_to_transmitting(report):
            raise RefusedError(obstacle)
        facts.update(number=report.version.number, report=report)
        return Transmission.objects.create(report=report, transmitted_at=now, transmitted_by=user)
