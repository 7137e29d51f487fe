"""Whether a verification report's columns say what its document says."""

from collections.abc import Iterator

import msgspec

from apps.support.operations.audit.findings import Finding, Kind, disagreements
from apps.verification.content import content_of_report
from apps.verification.models import Report


def check_report(report: Report) -> Iterator[Finding]:
    subject = f"verification report {report.pk}"
    try:
        content = content_of_report(report)
    except msgspec.DecodeError as error:
        yield Finding(Kind.DOCUMENT, subject, f"it cannot be read: {error!r}")
        return
    initial = report.initial_version
    columns: dict[str, tuple[object, object]] = {
        "conclusion": (report.conclusion, content.conclusion),
        "version": (report.version.sha256, content.version.sha256),
        "initial_version": (initial and initial.sha256, content.initial and content.initial.sha256),
        "iso_report": (report.iso_report_id, content.iso_report and content.iso_report.sha256),
    }
    if content.team:
        columns["review"] = (report.review and report.review.approved and report.review.sha256, report.sha256)
    yield from disagreements(subject, columns)
