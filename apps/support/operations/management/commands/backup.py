from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone

from apps.support.operations.backup.saving import back_up
from apps.support.operations.management.archive_command import ArchiveCommand


class Command(ArchiveCommand):
    help = "Write the database and the stored files to one archive, while the service runs. Keys are not in it."

    def run(self, archive: Path, programs: Path, options: dict[str, Any]) -> None:
        manifest = back_up(archive, programs, timezone.now())
        self.stdout.write(f"Wrote and checked {archive}. Stored files: {manifest.file_count}. It holds no key.")
        if manifest.lacking:
            raise CommandError(f"It lacks these files, which are missing or damaged: {', '.join(manifest.lacking)}")
