"""Which stored files count against an organization's quota: those of its work in progress."""

from collections.abc import Iterator
from uuid import UUID

from django.db.models import Q

from apps.declarations.models import AnswerFile, Declaration, DraftDocument, VersionFile
from apps.facilities.models import Tenure
from apps.facilities.selectors import operator_id_for
from apps.other_reports.coal_units.models import Attachment
from apps.support.storage.quota import HOLDINGS
from apps.transfer.imports.models import Upload
from apps.verification.models import Mandate, Paper, ReportDraft


def of_operator(organization_id: UUID) -> Iterator[str]:
    formerly = Tenure.objects.filter(operator=organization_id).values("establishment")
    ever = Declaration.objects.filter(Q(establishment__operator=organization_id) | Q(establishment__in=formerly))
    own = [
        each.pk
        for each in ever.select_related("establishment")
        if operator_id_for(each.establishment, each.year) == organization_id
    ]
    # A correction starts with the files of the version that it corrects.
    signed = VersionFile.objects.filter(version__declaration__in=own, version__submission__isnull=False)
    for rows in (
        DraftDocument.objects.filter(draft__in=own).exclude(file__in=signed.values("file")),
        Upload.objects.filter(declaration__in=own, confirmed=False),
        AnswerFile.objects.filter(answer__question__declaration__in=own, answer__question__closed_at=None),
        Attachment.objects.filter(filing__organization=organization_id, filing__signed_at=None),
    ):
        yield from rows.values_list("file", flat=True)


def of_verification_body(organization_id: UUID) -> Iterator[str]:
    unreported = Mandate.objects.filter(body=organization_id, status__in=Mandate.OPEN, reports=None)
    yield from Paper.objects.filter(mandate__in=unreported).exclude(file=None).values_list("file", flat=True)
    drafts = ReportDraft.objects.filter(mandate__in=unreported).exclude(iso_report=None)
    yield from drafts.values_list("iso_report", flat=True)


def is_awaited(sha256: str) -> bool:
    """The files that an uploaded declaration carries are named only by its preview, until it is confirmed."""
    return Upload.objects.filter(confirmed=False, outcome_json__contains=sha256).exists()


HOLDINGS.extend([of_operator, of_verification_body])
