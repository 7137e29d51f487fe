from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.utils import timezone

from apps.ministry.review.campaign.upkeep import rebuild
from apps.ministry.review.checks.running import check_stale_cases
from apps.ministry.review.lists.stored_figures import redraw_figures
from apps.ministry.review.models import Case, StaleChecks, StoredStanding
from apps.protocols.engine.registry import GREENHOUSE_GASES


class Command(BaseCommand):
    help = "Derive every stored copy from the record again: standings, totals, declarations' states and cases."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--checks", action="store_true", help="Also run every file's automatic checks again.")

    def handle(self, *args: Any, checks: bool, **options: Any) -> None:
        rebuild(timezone.localdate())
        redraw_figures(timezone.localdate())
        if checks:
            cases = Case.objects.filter(regime=GREENHOUSE_GASES).values_list("pk", flat=True)
            StaleChecks.objects.bulk_create(StaleChecks(case_id=pk) for pk in cases)
        while checks and check_stale_cases():
            pass
        self.stdout.write(f"Standings: {StoredStanding.objects.count()}. Files: {Case.objects.count()}.")
