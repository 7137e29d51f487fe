"""Sealed PDFs in the store, and their renewals."""

from django.utils import timezone

from apps.support.sealing import trust
from apps.support.sealing.checking import SealCheck, check_against
from apps.support.sealing.demo_key import is_demo
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import usable_key
from apps.support.sealing.models import SealCertificate, SealedFile
from apps.support.sealing.signing import ensure_sealing_works, seal
from apps.support.storage.files import store
from apps.support.storage.models import StoredFile


def ensure_ready() -> None:
    """Call this before rendering, which costs far more than finding that nothing can be sealed."""
    present_certificate()
    ensure_sealing_works()


def seal_and_store(pdf: bytes) -> StoredFile:
    present_certificate()
    sealed = seal(pdf)
    stored = store(sealed)
    record(stored, check_against(sealed, set()))
    return stored


def present_certificate() -> SealCertificate:
    """Its row, endorsed so that it stays trusted once the key is replaced. A key that may not seal raises."""
    row = trust.row_of(usable_key(timezone.now()).certificate)
    if row.withdrawn_at:
        raise SealingError("The seal's certificate was withdrawn. Replace QC_SEAL_KEY_FILE.")
    if not is_demo(row.certificate):
        trust.endorse(row)
    return row


def record(original: StoredFile, check: SealCheck) -> None:
    facts = {
        "original": original,
        "certificate": trust.row_of(check.certificate) if check.certificate else None,
        "long_term": check.long_term,
        "verifiable_until": check.verifiable_until,
    }
    SealedFile.objects.get_or_create(file=original, defaults=facts)


def latest_copy(original: StoredFile) -> StoredFile:
    """The file to hand out: the last renewal of a sealed PDF, or else the PDF itself."""
    latest = SealedFile.objects.filter(original=original, is_latest=True).select_related("file").first()
    return latest.file if latest else original


def original_of(digest: str) -> str:
    """The hash of the PDF that a file renews, or else its own."""
    return SealedFile.objects.filter(pk=digest).values_list("original", flat=True).first() or digest
