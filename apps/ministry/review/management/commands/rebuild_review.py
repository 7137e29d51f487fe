from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.db import transaction
from django.utils import timezone

from apps.declarations import workflow
from apps.declarations.models import Declaration
from apps.ministry.review.campaign.upkeep import rebuild
from apps.ministry.review.checks.running import check_stale_cases
from apps.ministry.review.desk.cases import follow_version
from apps.ministry.review.models import Case, Standing
from apps.ministry.review.staleness import checks_changed


class Command(BaseCommand):
    help = "Derive the campaign's standings and totals again, and open a file for any filing that has none."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--checks", action="store_true", help="Also run every file's automatic checks again.")

    def handle(self, *args: Any, checks: bool, **options: Any) -> None:
        for declaration in Declaration.objects.filter(in_force__isnull=False, case=None):
            with transaction.atomic():
                workflow.lock(declaration)
                follow_version(declaration, timezone.now())
        rebuild(timezone.localdate())
        checks_changed(Case.objects.all() if checks else Case.objects.filter(checked=False))
        while checks and check_stale_cases():
            pass
        self.stdout.write(f"Standings: {Standing.objects.count()}. Files: {Case.objects.count()}.")
