"""What anyone who holds a PDF may learn of it."""

from dataclasses import dataclass

from apps.common.canonical import sha256
from apps.declarations.models import Submission, Version
from apps.declarations.pdf_checks import PdfCheck, check_pdf
from apps.sealing.checking import check_seal


@dataclass(frozen=True)
class Verdict:
    check: PdfCheck
    # None unless the PDF is a declaration on record here.
    version: Version | None = None

    @property
    def state(self) -> str:
        if self.version is None:
            return "unknown"
        if self.version.is_voided:
            return "voided"
        return "in_force" if self.version.declaration.in_force_id == self.version.pk else "superseded"


def examine(pdf: bytes) -> Verdict:
    """A file whose seal is not trusted is never opened, let alone recomputed: it may come from anyone."""
    seal = check_seal(pdf)
    if not seal.trusted:
        return Verdict(PdfCheck(seal))
    # By the PDF's own hash, since a voided filing and its replacement can have the same content.
    submission = Submission.objects.filter(sealed__pdf=sha256(pdf)).select_related("version").first()
    return Verdict(check_pdf(pdf), submission.version) if submission else Verdict(PdfCheck(seal))
