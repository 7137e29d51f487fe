"""A file and all that is packed in it. clamd cuts a large member of an archive short, and never says so."""

import gzip
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import IO

from apps.support.storage.errors import UnscannableError
from apps.support.storage.pdfs import streams_of

MOST_BYTES, MOST_PARTS, MOST_DEPTH = 1024**3, 10_000, 8
CHUNK_BYTES = 1024**2
# Far enough to reach the mark of a disc image.
HEAD_BYTES = 32_774
# 7-Zip, RAR, bzip2, xz, Zstandard, cabinet, ARJ, cpio, xar, EGG, ALZip, LHA, tar and disc images.
OTHER_ARCHIVE = re.compile(
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|MSCF\0|\x60\xea.{8}\x02|07070[127][0-9A-F]{60}|xar!\0"
    rb"|EGGA\0|ALZ\x01|..-l[hz].-|.{257}ustar[\0 ]|.{32769}(CD001|BEA01)",
    re.DOTALL,
)
# Older Office files, OneNote, RTF, programs, help files, Flash and mail.
OTHER_CONTAINER = re.compile(
    rb"\xd0\xcf\x11\xe0|\xe4\x52\x5c\x7b|\{\\rt|MZ.*PE\0\0|\x7fELF|ITSF\x03|[CZ]WS[\x01-\x1f]|\x78\x9f\x3e\x22"
    rb"|(.*\n)?(?i:content-transfer-encoding):",
    re.DOTALL,
)


@dataclass(frozen=True)
class Part:
    content: IO[bytes]
    # It may hold other files, which only clamd can take out.
    is_closed: bool


class Unpacker:
    """Its limits are for one upload, however its archives are nested."""

    def __init__(self) -> None:
        self.bytes_left, self.parts_left = MOST_BYTES, MOST_PARTS

    def parts(self, content: IO[bytes], depth: int = 0) -> Iterator[Part]:
        """The file comes before what it holds. A part can be read only until the next one is asked for."""
        size = content.seek(0, os.SEEK_END)
        self.bytes_left, self.parts_left = self.bytes_left - size, self.parts_left - 1
        if min(self.bytes_left, self.parts_left) < 0 or depth > MOST_DEPTH:
            raise UnscannableError("it unpacks to too much")
        content.seek(0)
        head = content.read(HEAD_BYTES)
        content.seek(0)
        streams = streams_of(content.read()) if b"%PDF-" in head[:1024] and not head.startswith(b"PK") else []
        yield Part(content, is_closed=streams is None or bool(OTHER_CONTAINER.match(head)))
        if OTHER_ARCHIVE.match(head):
            raise UnscannableError("it holds an archive that is not a ZIP file")
        for stream in streams or []:
            yield from self.parts(BytesIO(stream), depth + 1)
        try:
            for member in _members(content, head, size):
                with member, tempfile.SpooledTemporaryFile(CHUNK_BYTES) as copy:
                    while copy.tell() <= self.bytes_left and (chunk := member.read(CHUNK_BYTES)):
                        copy.write(chunk)
                    yield from self.parts(copy, depth + 1)
        # RuntimeError is a member that needs a password.
        except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise UnscannableError(f"it holds an archive that does not open: {type(error).__name__}") from error


def _members(content: IO[bytes], head: bytes, size: int) -> Iterator[IO[bytes] | gzip.GzipFile]:
    if head.startswith(b"\x1f\x8b\x08"):
        content.seek(0)
        yield gzip.GzipFile(fileobj=content, mode="rb")
    elif head.startswith(b"PK\3\4") or zipfile.is_zipfile(content):
        with zipfile.ZipFile(content) as archive:
            for member in archive.infolist():
                if not 0 <= member.header_offset < size:
                    raise zipfile.BadZipFile("a member lies outside the archive")
                # Python unpacks the other methods with no bound on memory.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise UnscannableError("it holds an archive that is packed in an unusual way")
                yield archive.open(member)
