"""A draft's supporting documents."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.models import Declaration, DraftDocument, DraftSource
from apps.declarations.services.editing import note_edit, open_draft, open_source
from apps.declarations.states import state_of
from apps.protocols.files import file_references
from apps.support.accounts.models import User
from apps.support.storage.files import safe_filename
from apps.support.storage.models import StoredFile


@transaction.atomic
def attach_document(
    user: User,
    declaration: Declaration,
    file: StoredFile,
    name: str,
    now: datetime,
    *,
    source: DraftSource | None = None,
    description: str = "",
) -> DraftDocument:
    """`file` is one that this user has just stored. A table can name it by its SHA-256 once it is attached."""
    draft = open_draft(user, declaration)
    source = open_source(user, source) if source else None
    if source and source.draft_id != draft.pk:
        raise RefusedError(_("This source belongs to another declaration."))
    holder = source or draft
    before = state_of(holder)
    document = DraftDocument.objects.update_or_create(
        draft=draft, source=source, file=file, name=safe_filename(name), defaults={"description": description}
    )[0]
    words = Text("Document attached: {name}", "Document joint : {name}").format(name=document.name)
    note_edit(user, holder, (before, state_of(holder)), "document.attached", words, now)
    return document


@transaction.atomic
def remove_document(user: User, document: DraftDocument, now: datetime) -> None:
    """Frozen versions keep theirs."""
    draft = open_draft(user, document.draft.declaration)
    if not draft.documents.filter(file=document.file_id).exclude(pk=document.pk).exists():
        for source in draft.sources.all():
            if any(reference.get("sha256") == document.file_id for reference in file_references(source.inputs)):
                raise RefusedError(
                    _("A table of “%(name)s” is read from this file. Replace or remove that table first.")
                    % {"name": source.name}
                )
    holder = draft.sources.filter(documents=document.pk).first() or draft
    before = state_of(holder)
    draft.documents.filter(pk=document.pk).delete()
    words = Text("Document removed: {name}", "Document retiré : {name}").format(name=document.name)
    note_edit(user, holder, (before, state_of(holder)), "document.removed", words, now)


def set_original_of(document: DraftDocument, tables: set[str]) -> None:
    """Say which of its source's tables were imported from it. The caller has opened the draft."""
    document.original_of = sorted(tables)
    document.save(update_fields=["original_of"])
