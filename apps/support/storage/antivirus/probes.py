"""clamd cannot be asked for its settings, so it is sent harmless files that it reports only under certain ones."""

import os
import shutil
import struct
import tempfile
import zipfile
from functools import cache
from io import BytesIO
from typing import IO

from apps.support.storage.antivirus.clamd import CHUNK_BYTES, scan
from apps.support.storage.errors import UnscannableError

OVER_A_LIMIT, ENCRYPTED = "Heuristics.Limits.Exceeded", "Heuristics.Encrypted"
OVERLAPPING = "Heuristics.Zip.OverlappingFiles"
# clamd allows no MaxRecursion above 100.
NESTING = 102
OVERLAPPING_MEMBERS = 20
CENTRAL_HEADER = b"PK\1\2"


def reports_what_it_skips(address: str) -> bool:
    """Whether AlertExceedsMax and AlertEncrypted are on. Without them, clamd answers OK for what it did not read."""
    expected = {OVER_A_LIMIT: _nested_archive(), ENCRYPTED: _encrypted_archive()}
    return all((scan(address, BytesIO(probe)) or "").startswith(name) for name, probe in expected.items())


def scan_to_the_end(address: str, content: IO[bytes]) -> str | None:
    """Like `scan`, but a probe follows the file in one archive, and clamd must get as far as that.

    The probe is an archive whose members overlap, which clamd needs no signature to report.
    """
    content.seek(0)
    with tempfile.SpooledTemporaryFile(CHUNK_BYTES) as both:
        with zipfile.ZipFile(both, "w") as archive:
            with archive.open("file", "w") as member:
                shutil.copyfileobj(content, member)
                # clamd skips what its cache calls clean, as it does a file whose scan ran out of time with no alert.
                member.write(os.urandom(16))
            archive.writestr("probe", _overlapping_archive())
        found = scan(address, both)
    if found is None:
        raise UnscannableError("clamd stops before its end")
    return None if found.startswith(OVERLAPPING) else found


def _archive_of(*members: bytes) -> bytes:
    written = BytesIO()
    with zipfile.ZipFile(written, "w") as archive:
        for number, member in enumerate(members):
            archive.writestr(zipfile.ZipInfo(str(number)), member)
    return written.getvalue()


@cache
def _nested_archive() -> bytes:
    content = b"A probe of the virus scanner."
    for _ in range(NESTING):
        content = _archive_of(content)
    return content


def _encrypted_archive() -> bytes:
    archive = bytearray(_archive_of(bytes(50)))
    for flags in (6, archive.index(CENTRAL_HEADER) + 8):
        archive[flags] |= 1
    return bytes(archive)


@cache
def _overlapping_archive() -> bytes:
    """Each member's headers claim that it runs on into the next."""
    true_sizes, false_sizes = struct.pack("<LL", 20, 20), struct.pack("<LL", 60, 60)
    return _archive_of(*[b"x" * 20] * OVERLAPPING_MEMBERS).replace(true_sizes, false_sizes)
