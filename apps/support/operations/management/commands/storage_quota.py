from argparse import ArgumentParser
from typing import Any
from uuid import UUID

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.accounts.models import Organization
from apps.support.storage import quota
from apps.support.storage.models import Quota


class Command(BaseCommand):
    help = "List the room that each organization uses, or give one a quota of its own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("organization", nargs="?", type=UUID, help="its id, as the list gives it")
        change = parser.add_mutually_exclusive_group()
        change.add_argument("--megabytes", type=int, help="its quota. 0 is no limit")
        change.add_argument("--usual", action="store_true", help="go back to QC_STORAGE_QUOTA_MB")

    def handle(self, *args: Any, **options: Any) -> None:
        organizations = Organization.objects.exclude(kind__in=Organization.GOVERNMENT_KINDS).order_by("name")
        if options["organization"] and not (organizations := organizations.filter(pk=options["organization"])):
            raise CommandError(f"No operator or verification body has the id {options['organization']}.")
        if options["usual"] or options["megabytes"] is not None:
            if not options["organization"] or not 0 <= (options["megabytes"] or 0) < 2**31:
                raise CommandError("Give an organization's id, and a quota of 0 megabytes or more.")
            _set(organizations.get(), options["megabytes"])
        for organization in organizations:
            used = quota.size_of(quota.files_held_by(organization.pk)) / quota.MEGABYTE
            allowed = quota.megabytes_allowed(organization.pk) or "unlimited"
            self.stdout.write(f"{organization.pk}  {used:.0f} of {allowed} MB  {organization}")


@transaction.atomic
def _set(organization: Organization, megabytes: int | None) -> None:
    before = quota.megabytes_allowed(organization.pk)
    Quota.objects.filter(pk=organization.pk).delete()
    if megabytes is not None:
        Quota.objects.create(pk=organization.pk, megabytes=megabytes)
    changes = {"quota": (before, quota.megabytes_allowed(organization.pk))}
    words = _("Storage quota changed, in MB")
    audit.record(None, "quota.changed", words, organization, organization=organization, changes=changes)
