from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone, translation

from apps.ministry.review.campaign.upkeep import catch_up
from apps.ministry.review.history.loading import keep_file, load_history, plan_history


class Command(BaseCommand):
    help = "Load establishments and earlier years' totals from a CSV file or a workbook: all of it, or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="Say what would be loaded, and load nothing.")

    @translation.override("en")
    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            content = file.read_bytes()
        except OSError as error:
            raise CommandError(f"{file} cannot be read: {error.strerror}") from error
        now = timezone.now()
        plan = plan_history(content, now)
        for problem in plan.history.problems:
            self.stderr.write(f"Row {problem.row}: {problem.message}" if problem.row else problem.message)
        if plan.history.problems:
            raise CommandError("Nothing was loaded.")
        if not dry_run:
            plan = load_history(None, keep_file(None, content, file.name), now)
            catch_up(timezone.localdate(now))
        for label, count in plan.summary():
            self.stdout.write(f"{label}: {count}")
        for pair in plan.duplicates:
            named = (" ".join(filter(None, (each.external_id, each.name))) for each in (pair.first, pair.second))
            self.stdout.write(f"Possible duplicate: {' and '.join(named)}")
        for warning in plan.warnings():
            self.stdout.write(warning)
        self.stdout.write("Nothing was loaded." if dry_run else "Loaded.")
