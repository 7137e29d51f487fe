"""Which files are light enough to read while their sender waits."""

import io
import zipfile

from apps.common.tabular.limits import too_many_cells
from apps.common.tabular.reading import read_sheets
from apps.common.text import TextError
from apps.support.storage.files import read
from apps.support.storage.models import StoredFile

MOST_BYTES, MOST_BYTES_UNPACKED, MOST_CELLS = 256 * 1024, 2 * 1024**2, 50_000


def is_light(file: StoredFile) -> bool:
    """A damaged file is light: its reader soon says what is wrong."""
    if file.size > MOST_BYTES or _unpacked_size(content := read(file)) > MOST_BYTES_UNPACKED:
        return False
    try:
        read_sheets(content, most_cells=MOST_CELLS)
    except TextError as problem:
        return problem.message != too_many_cells(MOST_CELLS)
    return True


def _unpacked_size(content: bytes) -> int:
    try:
        return sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return len(content)
