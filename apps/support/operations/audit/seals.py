"""Whether each sealed PDF is intact, trusted, and the one that belongs to its record."""

from collections.abc import Iterator

from apps.common.canonical import sha256
from apps.support.operations.audit.findings import Finding, Kind
from apps.support.operations.sealed_kinds import SealedKind
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.errors import UnreadablePdfError
from apps.support.sealing.models import SealedFile
from apps.support.sealing.trust import check_with_record
from apps.support.storage.errors import StorageError
from apps.support.storage.files import read
from apps.support.storage.models import StoredFile


def check_sealed(kind: SealedKind) -> Iterator[list[Finding]]:
    """The findings on each PDF."""
    for reference, document, pdf in kind.sealed().values_list(kind.reference, kind.document, "sealed__pdf").iterator():
        yield list(_check_pdf(f"{kind.name} {reference}", StoredFile(pdf), kind.attachment, document))


def list_unsealed(kind: SealedKind) -> Iterator[Finding]:
    for reference, signed_at in kind.unsealed().order_by(kind.signed_at).values_list(kind.reference, kind.signed_at):
        yield Finding(Kind.UNSEALED, f"{kind.name} {reference}", f"waiting since {signed_at:%Y-%m-%d %H:%M %Z}")


def _check_pdf(subject: str, stored: StoredFile, attachment: str, document: str) -> Iterator[Finding]:
    try:
        pdf = read(stored)
    except StorageError:
        yield Finding(Kind.SEAL, subject, f"its PDF, the stored file {stored.sha256}, cannot be read")
        return
    if problem := check_with_record(pdf).problem:
        yield Finding(Kind.SEAL, subject, str(problem))
    for renewal in SealedFile.objects.filter(original=stored).exclude(file=stored).values_list("file", flat=True):
        if problem := _problem_of_renewal(StoredFile(renewal), pdf):
            yield Finding(Kind.SEAL, subject, f"its renewal, the stored file {renewal}: {problem}")
    try:
        if sha256(embedded_files(pdf).get(attachment, b"")) != document:
            yield Finding(Kind.PDF_CONTENT, subject, f"its PDF does not hold the document that was signed, {document}")
    except UnreadablePdfError as error:
        yield Finding(Kind.PDF_CONTENT, subject, str(error))


def _problem_of_renewal(stored: StoredFile, original: bytes) -> str:
    try:
        pdf = read(stored)
    except StorageError:
        return "It cannot be read."
    return str(check_with_record(pdf).problem) if pdf.startswith(original) else "It is that of another PDF."
