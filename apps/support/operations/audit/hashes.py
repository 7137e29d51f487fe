"""Whether what is named by its hash still has that hash."""

from collections.abc import Iterator

from apps.common.canonical import sha256
from apps.declarations.models import FrozenDocument
from apps.support.operations.audit.findings import Finding, Kind
from apps.support.storage.errors import DamagedFileError, StorageError
from apps.support.storage.files import read
from apps.support.storage.models import StoredFile


def check_file(stored: StoredFile) -> Iterator[Finding]:
    try:
        size = len(read(stored))
    except DamagedFileError:
        yield Finding(Kind.FILE, stored.sha256, "it is missing, or does not match its hash")
    except StorageError:
        yield Finding(Kind.FILE, stored.sha256, "the file store failed to give it")
    else:
        if size != stored.size:
            yield Finding(Kind.FILE, stored.sha256, f"it has {size} bytes, and its record says {stored.size}")


def check_document(document: FrozenDocument) -> Iterator[Finding]:
    if sha256(document.text.encode()) != document.sha256:
        yield Finding(Kind.DOCUMENT, document.sha256, "it does not match its hash")
