"""Errors that earlier verifications left uncorrected (section 6.9, paragraph 4.1)."""

from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

from apps.declarations.models import Version
from apps.support.database.compiled import compiled
from apps.verification.content import BroughtForward, content_of_report
from apps.verification.models import Mandate, Report


def brought_forward(mandate: Mandate) -> list[BroughtForward]:
    """They follow the establishment, whoever operated or verified it. Nothing else of those reports is passed on."""
    reports = _transmitted_until(mandate.declaration.establishment_id, mandate.declaration.year)
    last_of_each_mandate = {report.mandate_id: report for report in reports if report.mandate_id != mandate.pk}
    pending: dict[UUID, BroughtForward] = {}
    for content in map(content_of_report, last_of_each_mandate.values()):
        for earlier in content.earlier_errors:
            if earlier.resolved:
                pending.pop(earlier.id, None)
        for error in content.remaining_errors:
            pending[error.id] = BroughtForward(
                id=error.id,
                year=content.year,
                source_name=error.source_name,
                description=error.description,
                tonnes=error.tonnes,
            )
    for follow_up in mandate.follow_ups.filter(error_id__in=pending):
        pending[follow_up.error_id].progress = follow_up.progress
        pending[follow_up.error_id].resolved = follow_up.resolved
    return list(pending.values())


@compiled
def _transmitted_until(establishment_id: UUID, year: int) -> QuerySet[Report]:
    not_voided = Version.objects.filter(
        document=OuterRef("version__document"), submission__isnull=False, submission__voiding=None
    )
    reports = Report.objects.filter(
        Exists(not_voided),
        version__declaration__establishment=establishment_id,
        version__declaration__year__lte=year,
        transmission__isnull=False,
    )
    return reports.select_related("document").order_by("version__declaration__year", "number")
