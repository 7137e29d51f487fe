"""Giving the tests' database its tables."""

import hashlib
import os
import subprocess
from pathlib import Path

import django
from django.apps import apps
from django.conf import settings
from django.core.management import call_command

from apps.support.operations.backup.postgres import load, programs_for_server


def migrate_or_restore(database_url, kept_in):
    """Migrating takes seconds, so its outcome is kept until a migration changes."""
    programs, script = programs_for_server(), kept_in / f"{_migrations_digest()}.sql"
    if script.exists():
        load(programs, script, replace=False)
        return
    call_command("migrate", verbosity=0)
    # Several processes may start at once, and none may read half a file.
    partial = script.with_suffix(f".{os.getpid()}")
    subprocess.run([programs / "pg_dump", f"--dbname={database_url}", f"--file={partial}"], check=True)
    partial.replace(script)


def _migrations_digest():
    # Some migrations make the tables that CACHES names.
    digest = hashlib.sha256(repr((django.__version__, settings.CACHES)).encode())
    for app in apps.get_app_configs():
        for path in sorted(Path(app.path).glob("migrations/*.py")):
            digest.update(f"{app.label}/{path.name}".encode() + path.read_bytes())
    return digest.hexdigest()
