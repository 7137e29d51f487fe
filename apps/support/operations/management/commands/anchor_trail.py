from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.operations.models import TrailLink
from apps.support.operations.trail.anchor import read_anchor, write_anchor
from apps.support.operations.trail.chaining import extend_chain


class Command(BaseCommand):
    help = "Accept the audit trail as it now ends, once the loss of its last entries is explained."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("reason", help="such as: the database was recovered to 14:00")

    def handle(self, *args: Any, **options: Any) -> None:
        lost, found = read_anchor(), extend_chain()
        words, changes = _("End of the audit trail accepted"), {"#": (str(lost or ""), str(found))}
        audit.record(
            None, "trail.anchored", words, TrailLink(found.position), changes=changes, reason=options["reason"]
        )
        write_anchor(head := extend_chain())
        self.stdout.write(f"The head was {lost}, and is now {head}.")
