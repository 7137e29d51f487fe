import shutil
import tempfile
from pathlib import Path

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection

from apps.support.operations.backup import archive, postgres
from apps.support.operations.backup.errors import BackupError
from apps.support.operations.presence import others_connected, starts_held_back
from apps.support.operations.trail.anchor import write_anchor
from apps.support.operations.trail.links import Head


def restore(path: Path, programs: Path, *, replace: bool) -> archive.Manifest:
    """Nothing is written until the whole archive is checked, and the database comes last, once its files are there."""
    is_in_use = bool(connection.introspection.table_names())
    if is_in_use and not replace:
        name = connection.settings_dict["NAME"]
        raise BackupError(f"The database {name} is not empty. To erase all that it holds, add --replace.")
    _refuse_unless_alone()
    with starts_held_back(), tempfile.TemporaryDirectory() as folder:
        manifest = archive.verified(path)
        script = Path(folder) / archive.DATABASE
        for name, content in archive.members(path):
            if name == archive.DATABASE:
                with script.open("wb") as file:
                    shutil.copyfileobj(content, file)
            elif name.startswith(archive.FILES):
                _put(name.removeprefix(archive.FILES), content.read())
        # Again, for a process that had lost its connection a moment ago.
        _refuse_unless_alone()
        postgres.load(programs, script, replace=is_in_use)
        write_anchor(Head.parse(manifest.trail_head) if manifest.trail_head else Head())
    return manifest


def _refuse_unless_alone() -> None:
    if others := others_connected():
        name = connection.settings_dict["NAME"]
        raise BackupError(f"The database {name} is in use by: {', '.join(others)}. Stop the service first.")


def _put(name: str, content: bytes) -> None:
    try:
        default_storage.save(name, ContentFile(content))
    except Exception as error:  # Each backend has exceptions of its own.
        raise BackupError(f"The file store refused {name}, and the database was left as it was: {error}") from error
