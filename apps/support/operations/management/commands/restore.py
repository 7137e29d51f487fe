from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.support.operations.backup.restoring import restore
from apps.support.operations.management.archive_command import ArchiveCommand


class Command(ArchiveCommand):
    help = "Restore a backup into an empty database and into the file store."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--replace", action="store_true", help="erase what the database holds")

    def run(self, archive: Path, programs: Path, options: dict[str, Any]) -> None:
        manifest = restore(archive, programs, replace=options["replace"])
        self.stdout.write(
            f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M %Z}, made by release {manifest.release}. "
            f"Stored files: {manifest.file_count}. Now run `migrate`, `check --deploy` and `audit`."
        )
        if manifest.lacking:
            self.stderr.write(f"These files were already lacking when it was made: {', '.join(manifest.lacking)}")
