from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import Error
from django.utils import translation

from apps.support.operations.backup.errors import BackupError
from apps.support.operations.backup.postgres import programs_for_server
from apps.support.storage.errors import StorageError


class ArchiveCommand(BaseCommand):
    """What `backup` and `restore` share."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path, help="such as qc-emissions.tar.gz")
        parser.add_argument("--programs", type=Path, metavar="FOLDER", help="the folder of pg_dump and psql")

    @translation.override("en")
    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self.run(options["archive"].resolve(), options["programs"] or programs_for_server(), options)
        except (BackupError, StorageError, OSError, Error) as error:
            raise CommandError(str(error)) from error

    def run(self, archive: Path, programs: Path, options: dict[str, Any]) -> None:
        raise NotImplementedError
