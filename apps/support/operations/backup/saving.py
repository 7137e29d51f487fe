import tempfile
from datetime import datetime
from io import BytesIO
from pathlib import Path

from django.db import connection, transaction

from apps.common.version import __version__
from apps.support.operations.backup import archive, postgres
from apps.support.operations.backup.errors import BackupError
from apps.support.operations.trail.anchor import read_anchor
from apps.support.storage.errors import DamagedFileError
from apps.support.storage.files import read
from apps.support.storage.models import StoredFile
from apps.support.storage.purge_lock import purge_held_off


def back_up(path: Path, programs: Path, now: datetime) -> archive.Manifest:
    """A file is stored before its row and never changes, so those that one snapshot lists are consistent with it."""
    if path.exists():
        raise BackupError(f"{path} already exists. Name a new file.")
    if not path.parent.is_dir():
        raise BackupError(f"The folder {path.parent} does not exist.")
    manifest = archive.Manifest(archive.FORMAT, __version__, now, trail_head=_anchor())
    with purge_held_off(), archive.writing(path, manifest) as writer:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
            script = Path(folder) / archive.DATABASE
            files = _dump_and_list_files(programs, script)
            with script.open("rb") as content:
                writer.add(archive.DATABASE, content)
        for stored in files:
            try:
                writer.add(archive.FILES + stored.path, BytesIO(read(stored)))
            except DamagedFileError:
                manifest.lacking.append(stored.sha256)
    return archive.verified(path)


def _anchor() -> str:
    try:
        return str(read_anchor() or "")
    except Exception as error:  # Each backend has exceptions of its own.
        raise BackupError(f"The file store failed: {error}") from error


@transaction.atomic(durable=True)
def _dump_and_list_files(programs: Path, script: Path) -> list[StoredFile]:
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SELECT pg_export_snapshot()")
        postgres.dump(programs, cursor.fetchone()[0], script)
    return list(StoredFile.objects.order_by("pk"))
