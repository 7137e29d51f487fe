from argparse import ArgumentParser
from typing import Any

from allauth.mfa.models import Authenticator
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from apps.support.accounts.models import User
from apps.support.accounts.services.recovery import remove_second_factor
from apps.support.privacy.checks import check_key_length
from apps.support.privacy.stored_secrets import encrypt_anew, unreadable

LOST_KEY = "Clé de chiffrement perdue / Encryption key lost"


class Command(BaseCommand):
    help = "Encrypt every second-factor secret under the present key, after which the former key can be removed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--reset-unreadable",
            action="store_true",
            help="for a lost key: remove the second factors that no key opens, and tell their owners",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        for fault in check_key_length():
            raise CommandError(fault.msg)
        with transaction.atomic():
            count = encrypt_anew(Authenticator.objects.all())
            locked_out = list(User.objects.filter(pk__in=unreadable(Authenticator.objects.all())).order_by("email"))
            if options["reset_unreadable"]:
                for person in locked_out:
                    remove_second_factor(None, person, reason=LOST_KEY)
        self.stdout.write(f"Secrets encrypted under the present key: {count}.")
        addresses = ", ".join(person.email for person in locked_out)
        if locked_out and not options["reset_unreadable"]:
            raise CommandError(
                f"No key opens the second factor of: {addresses}. Put the key that encrypted it in "
                "QC_SECOND_FACTOR_FORMER_KEY and run this again or, if that key is lost, add --reset-unreadable."
            )
        if locked_out:
            self.stdout.write(f"Second factors reset: {addresses}.")
        self.stdout.write("QC_SECOND_FACTOR_FORMER_KEY is now needed only to restore an earlier backup.")
