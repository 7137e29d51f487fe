"""Deleting the files that nothing has named for a week. One run notes them, and a later one deletes them."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta

import pgtrigger
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Exists, ManyToOneRel, OuterRef, QuerySet

from apps.support.storage.models import StoredFile, UnnamedFile
from apps.support.storage.purge_lock import may_purge

KEPT_FOR = timedelta(days=7)
FOLDER, FILE = re.compile("[0-9a-f]{2}"), re.compile("[0-9a-f]{64}")


def purge(now: datetime, is_awaited: Callable[[str], bool]) -> int:
    """Gives how many were deleted. `is_awaited` tells whether something that has no foreign key needs a hash."""
    _note_unnamed(now)
    overdue = UnnamedFile.objects.filter(since__lte=now - KEPT_FOR)
    # The row goes first, in a transaction of its own: a crash may leave a file with no row, but never the reverse.
    return sum(
        not is_awaited(sha256) and _delete_row(overdue.filter(pk=sha256)) and _delete_file(overdue.filter(pk=sha256))
        for sha256 in list(overdue.values_list("pk", flat=True))
    )


def _unnamed_rows() -> QuerySet[StoredFile]:
    rows = StoredFile.objects.all()
    for relation in StoredFile._meta.get_fields(include_hidden=True):
        # A many-to-many relation is found as the foreign key of its table.
        if isinstance(relation, ManyToOneRel):
            field = relation.field
            rows = rows.filter(~Exists(field.model._base_manager.filter(**{field.name: OuterRef("pk")})))
    return rows


def _note_unnamed(now: datetime) -> None:
    # A request that fails after storing its upload leaves a file with no row.
    unnamed = set(_hashes_in_store()) - set(StoredFile.objects.values_list("pk", flat=True))
    unnamed |= set(_unnamed_rows().values_list("pk", flat=True))
    noted = set(UnnamedFile.objects.values_list("pk", flat=True))
    # One at a time, so that an upload of several of these files cannot deadlock with this.
    for sha256 in noted - unnamed:
        UnnamedFile.objects.filter(pk=sha256).delete()
    UnnamedFile.objects.bulk_create((UnnamedFile(sha256, now) for sha256 in unnamed - noted), ignore_conflicts=True)


def _hashes_in_store() -> Iterator[str]:
    for folder in filter(FOLDER.fullmatch, default_storage.listdir("")[0]):
        yield from filter(FILE.fullmatch, default_storage.listdir(folder)[1])


@transaction.atomic
def _delete_row(note: QuerySet[UnnamedFile]) -> bool:
    if not may_purge() or (unnamed := note.first()) is None:
        return False
    with pgtrigger.ignore("storage.StoredFile:unchanging"):
        _unnamed_rows().filter(pk=unnamed.pk).delete()
    return True


@transaction.atomic
def _delete_file(note: QuerySet[UnnamedFile]) -> bool:
    if not may_purge() or (unnamed := note.first()) is None or StoredFile.objects.filter(pk=unnamed.pk).exists():
        return False
    default_storage.delete(StoredFile(unnamed.pk).path)
    unnamed.delete()
    return True
