"""Which files are light enough to read while their sender waits."""

import io
import zipfile

from apps.storage.files import read
from apps.storage.models import StoredFile

LARGEST_READ_AT_ONCE, LARGEST_UNPACKED_AT_ONCE = 256 * 1024, 2 * 1024**2


def is_light(file: StoredFile) -> bool:
    if file.size > LARGEST_READ_AT_ONCE:
        return False
    if not (content := read(file)).startswith(b"PK"):
        return True
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return True  # Whoever opens it next says that it is damaged.
    return sum(member.file_size for member in members) <= LARGEST_UNPACKED_AT_ONCE
