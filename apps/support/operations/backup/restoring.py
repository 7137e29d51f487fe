import shutil
import tempfile
from pathlib import Path

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection

from apps.support.operations.backup import archive, postgres
from apps.support.operations.backup.errors import BackupError


def restore(path: Path, programs: Path, *, replace: bool) -> archive.Manifest:
    """Nothing is written until the whole archive is checked, and the database comes last, once its files are there."""
    if is_in_use := bool(connection.introspection.table_names()):
        _refuse_unless_replaceable(replace)
    manifest = archive.verified(path)
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / archive.DATABASE
        for name, content in archive.members(path):
            if name == archive.DATABASE:
                with script.open("wb") as file:
                    shutil.copyfileobj(content, file)
            elif name.startswith(archive.FILES):
                _put(name.removeprefix(archive.FILES), content.read())
        postgres.load(programs, script, replace=is_in_use)
    return manifest


def _refuse_unless_replaceable(replace: bool) -> None:
    name = connection.settings_dict["NAME"]
    if not replace:
        raise BackupError(f"The database {name} is not empty. To erase all that it holds, add --replace.")
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
            " AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
        )
        if others := cursor.fetchone()[0]:
            raise BackupError(f"The database {name} has other connections ({others}). Stop the service first.")


def _put(name: str, content: bytes) -> None:
    try:
        default_storage.save(name, ContentFile(content))
    except Exception as error:  # Each backend has exceptions of its own.
        raise BackupError(f"The file store refused {name}, and the database was left as it was: {error}") from error
