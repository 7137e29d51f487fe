"""What `check --deploy` asks of the key and the trusted folder."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core import checks
from django.utils import timezone

from apps.support.sealing.certificates import is_valid_at
from apps.support.sealing.demo_key import is_demo
from apps.support.sealing.errors import SealingError
from apps.support.sealing.keys import WARNING_PERIOD, read_trusted_folder, sealing_key

# Only a check tagged `security` keeps the service from starting, and so from receiving.
SEAL = "seal"
# Section 7 of the regulation.
RETENTION = timedelta(days=7 * 366)


@checks.register(checks.Tags.security, deploy=True)
def check_key(**options: Any) -> list[checks.CheckMessage]:
    """A deployment needs a key of its own."""
    try:
        certificate = sealing_key().certificate if settings.SEAL_KEY_FILE else None
    except SealingError as error:
        return [checks.Error(str(error), id="sealing.E002")]
    if certificate is None or is_demo(certificate):
        return [checks.Error("PDFs would be sealed with a demo key. Set QC_SEAL_KEY_FILE.", id="sealing.E001")]
    return []


@checks.register(SEAL, deploy=True)
def check_dates(**options: Any) -> list[checks.CheckMessage]:
    if check_key():
        return []
    certificate, now = sealing_key().certificate, timezone.now()
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    found: list[checks.CheckMessage] = []
    if not is_valid_at(certificate, now):
        words = (
            f"The certificate in QC_SEAL_KEY_FILE is valid only from {start:%Y-%m-%d} to {end:%Y-%m-%d}. "
            "Filings are received, and wait for their PDF until the key is replaced."
        )
        return [checks.Error(words, id="sealing.E003")]
    if end < now + WARNING_PERIOD:
        words = f"The certificate in QC_SEAL_KEY_FILE expires on {end:%Y-%m-%d}. Replace the key before then."
        found.append(checks.Warning(words, id="sealing.W001"))
    if end < now + RETENTION and not settings.SEAL_TIMESTAMP_URL:
        words = (
            f"Other software will distrust today's PDFs after {end:%Y-%m-%d}, within the seven years that they "
            "are kept. Set QC_SEAL_TIMESTAMP_URL."
        )
        found.append(checks.Warning(words, id="sealing.W002"))
    return found


@checks.register(SEAL, deploy=True)
def check_trusted_folder(**options: Any) -> list[checks.CheckMessage]:
    hint = "The service's user must be able to read the folder and each certificate in it."
    return [checks.Error(problem, hint=hint, id="sealing.E004") for problem in read_trusted_folder()[1]]
