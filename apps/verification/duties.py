"""What verifiers and emitters still have to do, in a constant number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from apps.declarations.access import declarations_filed_by
from apps.declarations.models import Declaration
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.roles import Visitor
from apps.verification.lateness import Deadlines, Lateness
from apps.verification.models import Mandate, Report
from apps.verification.readiness import is_abandoned
from apps.verification.status import VerificationStatus, verification_statuses


@dataclass(frozen=True)
class Assigned:
    mandate: Mandate
    status: VerificationStatus
    lateness: Lateness | None


@dataclass(frozen=True)
class Owed:
    """`status` is None before submission; `waiting` is a signed report that the ministry does not have."""

    declaration: Declaration
    status: VerificationStatus | None
    lateness: Lateness | None
    mandate: Mandate | None
    waiting: Report | None


def mandates_with_progress(mandates: QuerySet[Mandate]) -> QuerySet[Any]:
    """Adds `signed`: whether the version handed over has its report."""
    return mandates.annotate(signed=Exists(Report.objects.filter(mandate=OuterRef("pk"), version=OuterRef("version"))))


def with_statuses(mandates: Iterable[Mandate]) -> list[Assigned]:
    listed = list(mandates)
    statuses = verification_statuses(mandate.version for mandate in listed)
    deadlines = Deadlines(mandate.declaration for mandate in listed)
    return [
        Assigned(mandate, status := statuses[mandate.version_id], deadlines.lateness(mandate.declaration, status))
        for mandate in listed
    ]


def owed_by(user: Visitor) -> list[Owed]:
    """Soonest first."""
    declarations = list(declarations_filed_by(user).filter(regime=GREENHOUSE_GASES))
    if not declarations:
        return []
    statuses = verification_statuses(item.in_force for item in declarations if item.in_force)
    given = Mandate.objects.filter(declaration__in=declarations, status__in=Mandate.OPEN)
    mandates = {item.declaration_id: item for item in given.select_related("body__organization", "version")}
    reports = Report.objects.filter(version__declaration__in=declarations)
    reports = reports.select_related("transmission", "version__declaration", "version__submission__voiding")
    latest = {report.version_id: report for report in reports.order_by("number") if not is_abandoned(report.version)}
    found, deadlines = [], Deadlines(declarations)
    for declaration in declarations:
        mandate = mandates.get(declaration.pk)
        status = statuses[declaration.in_force_id] if declaration.in_force_id else None
        report = latest.get(mandate.version_id) if mandate else None
        waiting = report if report and not report.is_transmitted else None
        owed = status is not None and status.is_owed
        if owed or waiting or (mandate and not report):
            lateness = deadlines.lateness(declaration, status) if owed else None
            found.append(Owed(declaration, status, lateness, mandate, waiting))
    return sorted(found, key=lambda item: (item.status and item.status.due_on) or date.max)
