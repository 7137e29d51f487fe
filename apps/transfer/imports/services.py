"""Receiving an upload, answering about it, and confirming it. Only confirming changes the declaration."""

from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.declarations.access import EDITORS, require_filer
from apps.declarations.models import Declaration, Draft
from apps.declarations.services.editing import DRAFT_IS_GONE, open_draft, storable
from apps.declarations.uploading import store_for
from apps.support.accounts.models import User
from apps.support.background.queue import enqueue
from apps.support.storage.files import safe_filename
from apps.support.storage.models import StoredFile
from apps.transfer.imports.examining import examine, take_attempt
from apps.transfer.imports.kinds import Kind, kind_of
from apps.transfer.imports.models import Upload
from apps.transfer.imports.sizes import is_light
from apps.transfer.imports.tasks import read_upload


@transaction.atomic
def receive(
    user: User,
    declaration: Declaration,
    kind: Kind[Any],
    name: str,
    content: bytes | File | StoredFile,
    now: datetime,
    **place: Any,
) -> Upload:
    """`place` is a table's `source_identity` and `table`, and any first `choices`."""
    require_filer(user, declaration, *EDITORS)
    file = content if isinstance(content, StoredFile) else store_for(declaration, content, needed_to_sign=True)
    upload = Upload(kind=kind.key, declaration=declaration, file=file, name=safe_filename(name), **place)
    upload.started_by = user
    return _read_again(upload, now)


@transaction.atomic
def choose(user: User, upload: Upload, basis_shown: str, choices: dict[str, Any], now: datetime) -> Upload:
    upload = _locked(user, upload)
    require_current(upload, basis_shown)
    upload.choices = storable(choices)
    return _read_again(upload, now)


@transaction.atomic
def retry(user: User, upload: Upload, now: datetime) -> Upload:
    upload = _locked(user, upload)
    return _read_again(upload, now) if upload.failure else upload


@transaction.atomic
def refresh(user: User, upload: Upload, now: datetime) -> Upload:
    """Read again if the draft has changed since. A file that could not be read waits for its sender to ask."""
    is_current = upload.basis == _present_basis(upload)
    if is_current or upload.failure or upload.progress is not None:
        return upload
    return _read_again(_locked(user, upload), now)


@transaction.atomic
def confirm(user: User, upload: Upload, basis_shown: str, now: datetime) -> str:
    """Put in the draft exactly what the preview showed. Gives words for the user."""
    draft = open_draft(user, upload.declaration)
    upload = _locked(user, upload)
    if upload.failure:
        raise RefusedError(_("The file has problems, so nothing was imported."))
    require_current(upload, basis_shown)
    words = kind_of(upload).apply(user, upload, draft, now)
    Upload.objects.filter(pk=upload.pk).update(confirmed=True, outcome_json="", touched_at=now)
    return words


def draft_of(upload: Upload) -> Draft:
    if (draft := Draft.objects.filter(pk=upload.declaration_id).first()) is None:
        raise RefusedError(str(DRAFT_IS_GONE))
    return draft


def require_right(user: User, upload: Upload) -> None:
    require_filer(user, upload.declaration, *EDITORS)
    if kind_of(upload).only_for_its_sender and upload.started_by_id != user.pk:
        raise PermissionDenied


def require_current(upload: Upload, basis_shown: str) -> None:
    """Refuse what was sent from a page that another tab, or a change to the draft, has outdated."""
    if upload.progress is not None or not basis_shown == upload.basis == _present_basis(upload):
        raise ConflictError(_("The draft or the answers changed after this preview was shown. Check it again."))


def _present_basis(upload: Upload) -> str:
    kind = kind_of(upload)
    return kind.basis(upload, kind.state(upload, draft_of(upload)))


def _locked(user: User, upload: Upload) -> Upload:
    require_right(user, upload)
    current = Upload.objects.select_for_update().filter(pk=upload.pk, confirmed=False).first()
    if current is None:
        raise RefusedError(_("This import is already finished."))
    return current


def _read_again(upload: Upload, now: datetime) -> Upload:
    upload.reading, upload.attempts, upload.progress, upload.touched_at = upload.reading + 1, 0, 0, now
    upload.failure = None
    upload.save()
    if not is_light(upload.file):
        enqueue(read_upload, str(upload.pk), upload.reading, 0)
    elif take_attempt(str(upload.pk), upload.reading, 0, now):
        examine(str(upload.pk), upload.reading)
        upload.refresh_from_db()
    return upload
