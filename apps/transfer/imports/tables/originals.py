"""The file that a table came from stays with its source, as evidence."""

from datetime import datetime

from apps.declarations.models import DraftDocument, DraftSource
from apps.declarations.services.documents import attach_document, remove_document, set_original_of
from apps.protocols.files import file_references
from apps.support.accounts.models import User
from apps.transfer.imports.models import Upload


def keep_original(user: User, upload: Upload, source: DraftSource, now: datetime) -> None:
    """One workbook may be the original of several tables. A file that is no longer the original of any is removed."""
    table = upload.table
    kept = source.documents.filter(file=upload.file, name=upload.name).first() or attach_document(
        user, source.draft.declaration, upload.file, upload.name, now, source=source
    )
    set_original_of(kept, {*kept.original_of, table})
    in_use = {
        reference.get("sha256") for each in source.draft.sources.all() for reference in file_references(each.inputs)
    }
    for earlier in source.documents.filter(original_of__contains=table).exclude(pk=kept.pk):
        set_original_of(earlier, set(earlier.original_of) - {table})
        if not (earlier.original_of or earlier.description or earlier.file_id in in_use - {upload.file_id}):
            remove_document(user, earlier, now)


def original_of(source: DraftSource, table: str) -> DraftDocument | None:
    """The draft's document that the table is read from, or else the one that its rows were imported from."""
    if isinstance(present := source.inputs.get(table), dict):
        return source.draft.documents.filter(file=str(present.get("sha256"))).first()
    return source.documents.filter(original_of__contains=table).first()
