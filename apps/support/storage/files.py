"""Putting files in the store and getting them back. Access control is the caller's job."""

import errno
import hashlib
import logging
import mimetypes
import re
import unicodedata
from io import BytesIO
from uuid import UUID

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import FileResponse
from django.utils.translation import gettext as _

from apps.support.storage.errors import DamagedFileError, StorageError
from apps.support.storage.models import StoredFile, UnnamedFile
from apps.support.storage.purge_lock import hold_off_purge
from apps.support.storage.quota import require_room

logger = logging.getLogger(__name__)

# A browser would run anything else, such as HTML or SVG, if it were ever shown rather than saved.
SERVED_TYPES = {"application/pdf", "application/json", "image/jpeg", "image/png", "text/csv", "text/plain"}
LONGEST_NAME = 150


@transaction.atomic
def store(content: bytes | File, *, quota_of: UUID | None = None, needed_to_sign: bool = False) -> StoredFile:
    """Keep `content`, or raise StorageError. Storing the same bytes again gives the same row, and mends their file.

    `quota_of` is the id of the organization that uploads it. A file that no foreign key comes to name is purged.
    """
    data = content if isinstance(content, bytes) else b"".join(content.chunks())
    stored = StoredFile(sha256=hashlib.sha256(data).hexdigest(), size=len(data))
    if quota_of:
        require_room(quota_of, stored, needed_to_sign=needed_to_sign)
    hold_off_purge()
    UnnamedFile.objects.filter(pk=stored.sha256).delete()
    try:
        if _fetch(stored) != data:
            default_storage.save(stored.path, ContentFile(data))
    except Exception as error:  # Each backend has exceptions of its own.
        logger.exception("Could not store %s", stored.sha256)
        if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
            raise StorageError(_("The file was not saved because the file store is full. Try again later.")) from error
        raise StorageError(_("The file was not saved because the file store failed. Try again later.")) from error
    return StoredFile.objects.get_or_create(sha256=stored.sha256, defaults={"size": stored.size})[0]


def read(stored: StoredFile) -> bytes:
    """The content, once checked against its hash."""
    try:
        data = _fetch(stored)
    except Exception as error:
        logger.exception("Could not read %s", stored.sha256)
        raise StorageError(_("The file cannot be read because the file store failed. Try again later.")) from error
    if data is None or hashlib.sha256(data).hexdigest() != stored.sha256:
        logger.error("Stored file %s is missing or altered", stored.sha256)
        raise DamagedFileError(
            _("The stored file %(hash)s is missing or damaged. It must be restored from a backup.")
            % {"hash": stored.sha256}
        )
    return data


def download_response(stored: StoredFile, filename: str) -> FileResponse:
    name = safe_filename(filename)
    guessed, compression = mimetypes.guess_type(name)
    response = FileResponse(
        BytesIO(read(stored)),
        as_attachment=True,
        filename=name,
        content_type=guessed if guessed in SERVED_TYPES and not compression else "application/octet-stream",
    )
    response["X-Content-Type-Options"] = "nosniff"
    response["Cache-Control"] = "private, no-store"
    return response


def safe_filename(name: str) -> str:
    """Without folders, control or direction characters, and short enough for any file system."""
    visible = "".join(character for character in name if not unicodedata.category(character).startswith("C"))
    plain = re.sub(r'[/\\:*?"<>|]', "_", visible).strip(". ")
    if len(plain) > LONGEST_NAME:
        plain = f"{plain[: LONGEST_NAME - 21]}…{plain[-20:]}"
    return plain or "document"


def _fetch(stored: StoredFile) -> bytes | None:
    try:
        with default_storage.open(stored.path) as file:
            return file.read()
    except FileNotFoundError:
        return None
