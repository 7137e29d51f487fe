"""clamd cannot be asked for its settings, so it is sent harmless files that it reports only under certain ones."""

import struct
import tempfile
import zipfile
from functools import cache
from io import BytesIO

from apps.support.storage.antivirus.clamd import scan

OVER_A_LIMIT, ENCRYPTED, OVERLAPPING = "Heuristics.Limits.Exceeded", "Heuristics.Encrypted", "Heuristics.Zip.Overlap"
# clamd allows no MaxRecursion above 100.
NESTING = 102
OVERLAPPING_MEMBERS = 20
CENTRAL_HEADER = b"PK\1\2"


def reports_what_it_skips(address: str) -> bool:
    """Whether AlertExceedsMax and AlertEncrypted are on. Without them, clamd answers OK for what it did not read."""
    expected = {OVER_A_LIMIT: _nested_archive(), ENCRYPTED: _encrypted_archive()}
    return all((scan(address, BytesIO(probe)) or "").startswith(name) for name, probe in expected.items())


def reads_files_of(address: str, size: int) -> bool:
    """clamd needs no signature to report an archive whose members overlap, if it reads it at all."""
    archive = _overlapping_archive()
    directory = archive.index(CENTRAL_HEADER)
    padding = max(0, size - len(archive))
    with tempfile.TemporaryFile() as probe:
        probe.write(archive[:directory])
        probe.seek(directory + padding)
        # The archive ends with the place of its directory, and the length of its comment.
        probe.write(archive[directory:-6] + struct.pack("<LH", directory + padding, 0))
        return (scan(address, probe) or "").startswith(OVERLAPPING)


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


def _overlapping_archive() -> bytes:
    """Each member's headers claim that it runs on into the next."""
    true_sizes, false_sizes = struct.pack("<LL", 20, 20), struct.pack("<LL", 60, 60)
    return _archive_of(*[b"x" * 20] * OVERLAPPING_MEMBERS).replace(true_sizes, false_sizes)
