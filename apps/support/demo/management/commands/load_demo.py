from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone, translation

from apps.support.demo.accounts import describe_accounts
from apps.support.demo.loading import load_demo


class Command(BaseCommand):
    help = "Load the demo's fictional data, leaving alone what is already there, and list its accounts."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("This is not the demo (QC_DEMO is off), and the demo's password is public.")
        load_demo(timezone.now())
        with translation.override("en"):
            self.stdout.write(describe_accounts())
