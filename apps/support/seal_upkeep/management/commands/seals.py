import math
from argparse import ArgumentParser
from typing import Any

from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management.base import BaseCommand, CommandError
from django.db.models import Count
from django.utils import timezone, translation

from apps.support.seal_upkeep.recording import bring_record_up_to_date
from apps.support.seal_upkeep.renewing import renew_due
from apps.support.seal_upkeep.trial import trial_seal
from apps.support.sealing import trust
from apps.support.sealing.certificates import name_of
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import present_key
from apps.support.sealing.models import SealCertificate, SealedFile
from apps.support.storage.errors import StorageError

ACTIONS = {
    "list": "list the certificates that have sealed here",
    "try": "seal a blank page with the key and the authority that are set",
    "export": "print the trusted certificates, for `verify_pdf --trust`",
    "renew": "stamp again, now, the PDFs that are due",
    "trust": "trust a certificate that has sealed here",
    "withdraw": "refuse a stolen key's seals, except on the files already on record",
}


class Command(BaseCommand):
    help = "Look after the seal's certificates and the sealed PDFs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        for name, words in ACTIONS.items():
            action = actions.add_parser(name, help=words)
            if name in ("trust", "withdraw"):
                action.add_argument("fingerprint", help="the certificate's SHA-256, as `seals list` gives it")

    @translation.override("en")
    def handle(self, *args: Any, **options: Any) -> None:
        try:
            if options["action"] != "try":
                bring_record_up_to_date()
            named = [_find(options["fingerprint"])] if "fingerprint" in options else []
            getattr(self, f"_{options['action']}")(*named)
        except (SealingError, StorageError) as error:
            raise CommandError(str(error)) from None

    def _list(self) -> None:
        known, key = trust.known_certificates(), present_key()
        rows = SealCertificate.objects.annotate(count=Count("files"))
        for row in sorted(rows, key=lambda each: each.certificate.not_valid_before_utc):
            certificate = row.certificate
            states = ["trusted" if certificate in known else "NOT TRUSTED"]
            states += [f"withdrawn on {row.withdrawn_at:%F}"] if row.withdrawn_at else []
            states += ["present key"] if key and key.certificate == certificate else []
            self.stdout.write(
                f"{row.pk}\n  {name_of(certificate)}, {certificate.not_valid_before_utc:%F} to "
                f"{certificate.not_valid_after_utc:%F}: {', '.join(states)}. Files: {row.count}"
            )
        latest = SealedFile.objects.filter(is_latest=True)
        self.stdout.write(
            f"Sealed PDFs: {latest.count()}. With long-term validation: {latest.filter(long_term=True).count()}. "
            f"No longer accepted by other software: {latest.filter(verifiable_until__lte=timezone.now()).count()}."
        )

    def _try(self) -> None:
        check = trial_seal()
        self.stdout.write(
            f"Sealed by {check.signer} ({check.fingerprint}), {'with' if check.long_term else 'WITHOUT'} long-term "
            f"validation. Other software can validate it until {check.verifiable_until:%F}."
        )

    def _export(self) -> None:
        known = trust.known_certificates()
        for row in SealCertificate.objects.filter(withdrawn_at=None).order_by("pk"):
            if row.certificate in known:
                self.stdout.write(row.certificate.public_bytes(Encoding.PEM).decode())

    def _renew(self) -> None:
        now = timezone.now()
        SealedFile.objects.exclude(renewal_failed_at=None).update(renewal_failed_at=None)
        self.stdout.write(f"Renewed: {renew_due(now, math.inf)}.")
        if failed := SealedFile.objects.filter(renewal_failed_at__gte=now).count():
            raise CommandError(f"Not renewed, for the reasons logged above: {failed}.")

    def _trust(self, row: SealCertificate) -> None:
        trust.endorse(row)
        SealCertificate.objects.filter(pk=row.pk).update(withdrawn_at=None)
        self.stdout.write(f"The seals of {name_of(row.certificate)} ({row.pk}) are trusted.")

    def _withdraw(self, row: SealCertificate) -> None:
        if (key := present_key()) and key.certificate == row.certificate:
            raise CommandError("This is the present key's certificate. Replace the key first.")
        trust.withdraw(row, timezone.now())
        self.stdout.write(f"{name_of(row.certificate)} ({row.pk}) now counts only for the files already on record.")


def _find(fingerprint: str) -> SealCertificate:
    # As `openssl x509 -fingerprint -sha256` prints it, too.
    if row := SealCertificate.objects.filter(pk=fingerprint.replace(":", "").lower()).first():
        return row
    raise CommandError(f"No certificate with the fingerprint {fingerprint} has sealed here. See `seals list`.")
