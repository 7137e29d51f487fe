"""Whether each sealed PDF is intact, trusted, and the one that belongs to its record."""

from collections.abc import Iterator

from apps.common.canonical import sha256
from apps.support.operations.audit.findings import Finding, Kind
from apps.support.operations.sealed_kinds import SealedKind
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.checking import check_seal
from apps.support.sealing.errors import UnreadablePdfError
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
    if problem := check_seal(pdf).problem:
        yield Finding(Kind.SEAL, subject, str(problem))
    try:
        if sha256(embedded_files(pdf).get(attachment, b"")) != document:
            yield Finding(Kind.PDF_CONTENT, subject, f"its PDF does not hold the document that was signed, {document}")
    except UnreadablePdfError as error:
        yield Finding(Kind.PDF_CONTENT, subject, str(error))
