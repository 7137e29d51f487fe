"""Which certificates the service trusts: those in its files, and every one that it has sealed with.

The database remembers them, so that replacing the key cannot lose one. Writing to the database must not be enough to
make a forged seal pass, so a row counts only if it is endorsed under SECRET_KEY or under the present sealing key.
Each is endorsed again when one of the two changes.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.utils.crypto import salted_hmac

from apps.common.canonical import sha256
from apps.support.sealing.certificates import fingerprint_of
from apps.support.sealing.checking import SealCheck, check_against
from apps.support.sealing.demo_key import is_demo
from apps.support.sealing.keys import present_key, trusted_certificates
from apps.support.sealing.models import SealCertificate, SealedFile

PURPOSE = "qc-emissions trusted seal certificate"


def has_database() -> bool:
    """`check` and `verify_pdf` also run where there is none."""
    return "DATABASE_URL" in os.environ or connection.connection is not None


def check_with_record(pdf: bytes, extra_trusted: Iterable[bytes | Path] = ()) -> SealCheck:
    """A withdrawn certificate still counts for the very files that were on record before it was withdrawn."""
    original = SealedFile.objects.filter(pk=sha256(pdf)).values("original")
    recorded_at = SealedFile.objects.filter(pk__in=original).values_list("recorded_at", flat=True).first()
    withdrawn = SealCertificate.objects.filter(withdrawn_at__isnull=False)
    refused = withdrawn.filter(withdrawn_at__lte=recorded_at) if recorded_at else withdrawn
    return check_against(pdf, known_certificates(extra_trusted) - {row.certificate for row in refused})


def known_certificates(extra: Iterable[bytes | Path] = ()) -> set[x509.Certificate]:
    """The service's own, whether or not they were withdrawn since."""
    secrets = _secrets()
    rows = SealCertificate.objects.all()
    endorsed = {row.certificate for row in rows if _endorsements(row, secrets).intersection(row.endorsements)}
    return trusted_certificates(extra) | endorsed


def row_of(certificate: x509.Certificate) -> SealCertificate:
    """Having a row does not make a certificate trusted."""
    der = certificate.public_bytes(Encoding.DER)
    return SealCertificate.objects.get_or_create(pk=fingerprint_of(certificate), defaults={"der": der})[0]


def endorse(row: SealCertificate) -> None:
    if missing := _endorsements(row, _secrets()).difference(row.endorsements):
        row.endorsements += sorted(missing)
        row.save(update_fields=["endorsements"])


def endorse_known() -> None:
    """The demo's seals must stop being trusted once a key is set, so its certificate is left out."""
    if key := present_key():
        row_of(key.certificate)
    known = known_certificates()
    for row in SealCertificate.objects.all():
        if row.certificate in known and not is_demo(row.certificate):
            endorse(row)


def withdraw(row: SealCertificate, now: datetime) -> None:
    SealCertificate.objects.filter(pk=row.pk, withdrawn_at=None).update(withdrawn_at=now)


def _secrets() -> list[bytes]:
    secrets = []
    # `check --deploy` has its own words for a missing SECRET_KEY.
    with suppress(ImproperlyConfigured):
        secrets.append(settings.SECRET_KEY.encode())
    if (key := present_key()) and not is_demo(key.certificate):
        secrets.append(key.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()))
    return secrets


def _endorsements(row: SealCertificate, secrets: list[bytes]) -> set[str]:
    return {salted_hmac(PURPOSE, bytes(row.der), secret, algorithm="sha256").hexdigest() for secret in secrets}
