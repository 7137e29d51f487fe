"""What anyone who holds a PDF may learn of it."""

from dataclasses import dataclass

from apps.common.canonical import sha256
from apps.declarations.models import Submission, Version
from apps.declarations.pdf_checks import PdfCheck, check_figures
from apps.support.sealing.record import original_of
from apps.support.sealing.trust import check_with_record
from apps.verification.models import Report


@dataclass(frozen=True)
class Verdict:
    check: PdfCheck
    # The version that the PDF holds or, for a verification report, covers. None if it is not on record here.
    version: Version | None = None
    report: Report | None = None

    @property
    def report_is_replaced(self) -> bool:
        if self.report is None:
            return False
        later = Report.objects.filter(version__document=self.report.version.sha256, signed_at__gt=self.report.signed_at)
        return later.filter(transmission__isnull=False).exists()

    @property
    def state(self) -> str:
        if self.version is None:
            return "unknown"
        # A report holds for any version with the content that it covers.
        in_force = self.version.declaration.in_force
        if self.report and in_force and in_force.sha256 == self.version.sha256:
            return "in_force"
        if not self.version.is_submitted:
            return "unsubmitted"
        if self.version.is_voided:
            return "voided"
        return "in_force" if self.version.declaration.in_force_id == self.version.pk else "superseded"


def examine(pdf: bytes) -> Verdict:
    """A file whose seal is not trusted is never opened, let alone recomputed: it may come from anyone."""
    seal = check_with_record(pdf)
    if not seal.trusted:
        return Verdict(PdfCheck(seal))
    # By the PDF's own hash, since a voided filing and its replacement can have the same content.
    digest = original_of(sha256(pdf))
    if submission := Submission.objects.filter(sealed__pdf=digest).first():
        return Verdict(check_figures(pdf, seal), submission.version)
    report = Report.objects.filter(sealed__pdf=digest).first()
    return Verdict(PdfCheck(seal), report.version if report else None, report)
