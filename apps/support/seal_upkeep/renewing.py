"""Stamping a sealed PDF again while its last time stamp, or its seal, can still be shown to be valid."""

import logging
import time
from datetime import datetime, timedelta

from asn1crypto.x509 import Certificate
from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet

from apps.support.sealing.checking import check_against
from apps.support.sealing.errors import SealingError
from apps.support.sealing.models import SealCertificate, SealedFile
from apps.support.sealing.record import present_certificate
from apps.support.sealing.signing import authority_certificates, renew
from apps.support.sealing.trust import check_with_record, known_certificates
from apps.support.storage.errors import DamagedFileError
from apps.support.storage.files import read, store

logger = logging.getLogger(__name__)

RENEWAL_PERIOD = timedelta(days=365)
# An authority that changes its certificate often must not have every file stamped again each time.
LEAST_GAIN = timedelta(days=30)
RETRY_AFTER = timedelta(days=1)


def renew_due(now: datetime, seconds: float) -> int:
    """Work for about so long, and give the number renewed. Each file's failure is logged, and tried the next day."""
    if not settings.SEAL_TIMESTAMP_URL or not _due(now).exists():
        return 0
    closer, authority = present_certificate(), authority_certificates()
    gaining = _due(now).filter(Q(long_term=False) | Q(verifiable_until__lt=authority[0].not_valid_after - LEAST_GAIN))
    renewed, stop = 0, time.monotonic() + seconds
    while time.monotonic() < stop:
        with transaction.atomic():
            row = gaining.select_for_update(skip_locked=True).order_by("verifiable_until").first()
            if row is None:
                break
            try:
                _renew(row, closer, authority)
                renewed += 1
            except (SealingError, DamagedFileError) as error:
                logger.error("The sealed PDF %s was not renewed: %s", row.pk, error)
                row.renewal_failed_at = now
                row.save(update_fields=["renewal_failed_at"])
    return renewed


def _due(now: datetime) -> QuerySet[SealedFile]:
    is_due = Q(long_term=False) | Q(verifiable_until__lt=now + RENEWAL_PERIOD)
    return SealedFile.objects.still_verifiable(now).filter(is_due).exclude(renewal_failed_at__gt=now - RETRY_AFTER)


def _renew(row: SealedFile, closer: SealCertificate, authority: list[Certificate]) -> None:
    pdf = read(row.file)
    check_with_record(pdf).require_trusted("Only a trusted file is renewed.")
    renewed = renew(pdf, authority)
    # The new file is not on record yet, so a certificate withdrawn since the original would count against it.
    check = check_against(renewed, known_certificates())
    check.require_trusted("With the authority's stamp, the file is refused.")
    if row.long_term and check.verifiable_until == row.verifiable_until:
        raise SealingError("The authority stamped it with the same certificate as before.")
    stored = store(renewed)
    row.is_latest = False
    row.save(update_fields=["is_latest"])
    SealedFile.objects.create(
        file=stored,
        original_id=row.original_id,
        certificate=closer,
        long_term=True,
        verifiable_until=check.verifiable_until,
    )
