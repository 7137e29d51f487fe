"""Starting, adjusting and confirming an import. Only confirming changes the declaration."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.background.queue import enqueue
from apps.common.errors import ConflictError, RefusedError
from apps.declarations.access import EDITORS, require_filer
from apps.declarations.models import DraftSource
from apps.declarations.services.documents import attach_document, remove_document
from apps.declarations.services.editing import open_source, storable
from apps.declarations.services.sources import save_source
from apps.imports.analysis import basis_of
from apps.imports.models import TableImport
from apps.imports.reading import read_import
from apps.imports.remembering import remember
from apps.imports.tasks import read_large_import
from apps.protocols.files import file_references
from apps.storage.files import safe_filename, store

# A workbook is compressed, so a small one holds more than this suggests.
LARGEST_READ_AT_ONCE = 64 * 1024


@transaction.atomic
def start_import(user: User, source: DraftSource, table: str, name: str, content: Any, now: datetime) -> TableImport:
    """`content` is bytes or an upload."""
    require_filer(user, source.draft.declaration, *EDITORS)
    item = TableImport(source=source, table=table, file=store(content), name=safe_filename(name), started_by=user)
    return _read_again(item, now)


@transaction.atomic
def choose(user: User, item: TableImport, choices: dict[str, Any], now: datetime) -> TableImport:
    """Set some choices; None withdraws one. Another sheet or header row withdraws those that rested on it."""
    item = _opened(user, item)
    if choices.get("sheet", item.outcome.sheet) != item.outcome.sheet:
        item.choices, item.outcome_json = {}, "{}"
    elif choices.get("header_row", item.outcome.header_row) != item.outcome.header_row:
        choices = {"header_row": choices["header_row"], "columns": None, "units": None, "only": None}
    item.choices = storable({key: value for key, value in (item.choices | choices).items() if value is not None})
    return _read_again(item, now)


@transaction.atomic
def refresh(user: User, item: TableImport, now: datetime) -> TableImport:
    """Read again if the source has changed since."""
    if item.progress is None and item.outcome.basis != basis_of(item):
        return _read_again(_opened(user, item), now)
    return item


@transaction.atomic
def confirm(user: User, item: TableImport, basis_shown: str, now: datetime) -> DraftSource:
    """Replace the table by exactly what the preview showed, and keep the file as the source's evidence."""
    source = open_source(user, item.source)
    item = _opened(user, item)
    item.source, outcome = source, item.outcome
    if item.progress is not None or not basis_shown == outcome.basis == basis_of(item):
        raise ConflictError(_("The source or the import changed after this preview was shown. Check it again."))
    if outcome.value is None:
        raise RefusedError(_("The file has problems, so nothing was imported."))
    source = save_source(user, source, None, now, inputs=source.inputs | {item.table: outcome.value})
    _keep_original(user, item, source, now)
    # The preview's result spares reading the file again. It is used only if its key still fits.
    DraftSource.objects.filter(pk=source.pk).update(result_key=outcome.result_key, result=outcome.result)
    remember(item)
    item.delete()
    return source


def _opened(user: User, item: TableImport) -> TableImport:
    require_filer(user, item.source.draft.declaration, *EDITORS)
    current = TableImport.objects.select_for_update().filter(pk=item.pk).first()
    if current is None:
        raise RefusedError(_("This import is already finished."))
    return current


def _read_again(item: TableImport, now: datetime) -> TableImport:
    item.reading, item.attempts, item.progress, item.touched_at = item.reading + 1, 0, 0, now
    item.save()
    if item.file.size > LARGEST_READ_AT_ONCE:
        enqueue(read_large_import, str(item.pk), item.reading, 0)
    else:
        read_import(str(item.pk), item.reading, 0, now)
        item.refresh_from_db()
    return item


def _keep_original(user: User, item: TableImport, source: DraftSource, now: datetime) -> None:
    """One workbook may be the original of several tables. A file that is no longer the original of any is removed."""
    kept = source.documents.filter(file=item.file, name=item.name).first() or attach_document(
        user, source.draft.declaration, item.file, item.name, now, source=source
    )
    kept.original_of = sorted({*kept.original_of, item.table})
    kept.save(update_fields=["original_of"])
    in_use = {
        reference.get("sha256") for each in source.draft.sources.all() for reference in file_references(each.inputs)
    }
    for earlier in source.documents.filter(original_of__contains=item.table).exclude(pk=kept.pk):
        earlier.original_of.remove(item.table)
        earlier.save(update_fields=["original_of"])
        if not (earlier.original_of or earlier.description or earlier.file_id in in_use - {item.file_id}):
            remove_document(user, earlier, now)
