"""Receiving a whole declaration, and putting it in the draft once its sender has seen what changes."""

from datetime import datetime

import msgspec
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common.canonical import canonical_json
from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Contribution, Declaration, Event
from apps.declarations.services.drafts import fill_draft
from apps.declarations.services.editing import open_draft
from apps.exchange.models import Upload
from apps.exchange.previews import preview_of
from apps.exchange.received import state_of
from apps.protocols.declaration import WHOLE_DECLARATION, Document, read_declaration
from apps.storage.files import read, safe_filename, store

UPLOADED = Text("Draft replaced by the file “{name}”", "Brouillon remplacé par le fichier « {name} »")


@transaction.atomic
def receive_upload(user: User, declaration: Declaration, content: bytes, name: str, now: datetime) -> Upload:
    """It takes the place of any other that this person left unconfirmed."""
    draft = open_draft(user, declaration)
    Upload.objects.filter(draft=draft, user=user).delete()
    return Upload.objects.create(draft=draft, user=user, file=store(content), name=safe_filename(name), sent_at=now)


def examine(upload: Upload) -> None:
    """Read the file and keep what it would change. The draft is left alone."""
    draft = content_of_draft(upload.draft)
    preview, file = preview_of(read(upload.file), upload.draft.declaration, draft)
    Upload.objects.filter(pk=upload.pk, preview="").update(
        preview=msgspec.json.encode(preview, enc_hook=str).decode(),
        draft_state=state_of(draft),
        proposed=canonical_json(file.to_document()).decode() if file else "",
    )


@transaction.atomic
def apply_upload(user: User, upload: Upload, now: datetime) -> None:
    declaration = upload.draft.declaration
    draft = open_draft(user, declaration)
    if upload.user != user:
        raise PermissionDenied
    if not upload.proposed:
        raise RefusedError(_("This file cannot be used as it is."))
    if upload.draft_state != state_of(content_of_draft(draft)):
        raise ConflictError(_("The draft changed after this file was read, so nothing was saved."))
    file = read_declaration(upload.proposed)
    original = Document(name=upload.name, sha256=upload.file_id, original_of=[WHOLE_DECLARATION])
    file.documents = [*(item for item in file.documents if item != original), original]
    fill_draft(draft, file)
    Contribution.objects.update_or_create(declaration=declaration, user=user, defaults={"last_at": now})
    words = UPLOADED.format(name=upload.name)
    workflow.log(declaration, user, "draft.uploaded", words, now, audience=Event.Audience.FILER)
    upload.delete()
