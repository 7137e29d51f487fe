"""Putting on record the PDFs that an earlier release sealed."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q

from apps.support.operations.sealed_kinds import SEALED_KINDS
from apps.support.sealing.checking import SealCheck, check_against
from apps.support.sealing.models import SealedFile
from apps.support.sealing.record import record
from apps.support.sealing.trust import endorse_known
from apps.support.storage.errors import DamagedFileError
from apps.support.storage.files import read
from apps.support.storage.models import StoredFile


def unrecorded(most: int | None = None) -> Iterator[tuple[StoredFile, SealCheck | None]]:
    """Each with what its seal says, whoever made it, or None if the file is missing or damaged."""
    is_sealed = Q()
    for kind in SEALED_KINDS:
        is_sealed |= Q(pk__in=kind.sealed().values("sealed__pdf"))
    files = StoredFile.objects.filter(is_sealed, ~Exists(SealedFile.objects.filter(file=OuterRef("pk"))))
    # At random, so that damaged files cannot hold back the rest.
    for stored in files.order_by("?")[:most]:
        try:
            yield stored, check_against(read(stored), set())
        except DamagedFileError:
            yield stored, None


def bring_record_up_to_date(most: int | None = None) -> None:
    # Before reading any file too, since the store may fail.
    endorse_known()
    for stored, check in unrecorded(most):
        if check:
            record(stored, check)
    endorse_known()
