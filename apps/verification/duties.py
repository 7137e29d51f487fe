"""What verifiers still have to do, in a constant number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from apps.verification.models import Mandate, Report
from apps.verification.status import VerificationStatus, verification_statuses


@dataclass(frozen=True)
class Assigned:
    mandate: Mandate
    status: VerificationStatus


def mandates_with_progress(mandates: QuerySet[Mandate]) -> QuerySet[Any]:
    """Adds `signed`: whether the content handed over has its report."""
    reports = Report.objects.filter(mandate=OuterRef("pk"), version__document=OuterRef("version__document"))
    return mandates.annotate(signed=Exists(reports))


def with_statuses(mandates: Iterable[Mandate]) -> list[Assigned]:
    listed = list(mandates)
    statuses = verification_statuses(mandate.version for mandate in listed)
    return [Assigned(mandate, statuses[mandate.version_id]) for mandate in listed]
