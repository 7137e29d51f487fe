"""A backup is a compressed tar file of `database.sql`, `files/…` and, last, a manifest with the SHA-256 of each."""

import gzip
import hashlib
import io
import os
import re
import tarfile
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO

import msgspec

from apps.support.operations.backup.errors import BackupError

FORMAT = 1
DATABASE, FILES, MANIFEST = "database.sql", "files/", "manifest.json"
MEMBER_NAME = re.compile(r"database\.sql|files/[0-9a-f]{2}/[0-9a-f]{64}")


class Manifest(msgspec.Struct):
    format: int
    release: str
    made_at: datetime
    sha256: dict[str, str] = {}
    # Stored files that were already missing or damaged.
    lacking: list[str] = []
    # What the file store said of the audit trail, just before the snapshot.
    trail_head: str = ""

    @property
    def file_count(self) -> int:
        return len(self.sha256) - 1


class Writer:
    def __init__(self, tar: tarfile.TarFile, manifest: Manifest) -> None:
        self.tar, self.manifest = tar, manifest

    def add(self, name: str, content: io.BufferedIOBase) -> None:
        digest = hashlib.file_digest(content, "sha256").hexdigest()
        member = tarfile.TarInfo(name)
        member.size, member.mode = content.seek(0, os.SEEK_END), 0o600
        member.mtime = int(self.manifest.made_at.timestamp())
        content.seek(0)
        self.tar.addfile(member, content)
        if name != MANIFEST:
            self.manifest.sha256[name] = digest


@contextmanager
def writing(path: Path, manifest: Manifest) -> Iterator[Writer]:
    """The archive appears whole or not at all, readable by its owner alone."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
        partial = Path(folder) / path.name
        partial.touch(mode=0o600)
        with partial.open("wb") as file:
            with tarfile.open(fileobj=file, mode="w:gz", compresslevel=3) as tar:
                writer = Writer(tar, manifest)
                yield writer
                writer.add(MANIFEST, io.BytesIO(msgspec.json.encode(manifest)))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)


def members(path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with gzip.open(path) as stream, tarfile.open(fileobj=stream, mode="r|") as tar:
        for member in tar:
            is_ours = member.isfile() and (member.name == MANIFEST or MEMBER_NAME.fullmatch(member.name))
            if not is_ours or (content := tar.extractfile(member)) is None:
                raise BackupError(f"{path} is not a backup: it holds {member.name!r}.")
            yield member.name, content
        # gzip's own checksum comes last, and covers the manifest too.
        stream.read()


def verified(path: Path) -> Manifest:
    """Read the whole archive, and give its manifest if every member matches it."""
    manifest, found = None, {}
    try:
        for name, content in members(path):
            if name == MANIFEST:
                manifest = msgspec.json.decode(content.read(), type=Manifest)
            else:
                found[name] = hashlib.file_digest(content, "sha256").hexdigest()  # type: ignore[call-overload]
    except (gzip.BadGzipFile, zlib.error, EOFError, tarfile.TarError, msgspec.DecodeError) as error:
        raise BackupError(f"{path} is damaged, or is not a backup: {error}") from error
    if manifest is None or DATABASE not in found:
        raise BackupError(f"{path} is incomplete: it lacks its manifest or its database.")
    if manifest.format > FORMAT:
        raise BackupError(f"{path} was made by release {manifest.release}. Restore it with that release.")
    if wrong := sorted(name for name in found | manifest.sha256 if found.get(name) != manifest.sha256.get(name)):
        raise BackupError(f"{path} is damaged: {wrong[0]} does not match the manifest.")
    return manifest
