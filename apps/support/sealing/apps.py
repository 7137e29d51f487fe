from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core import checks
from django.utils import timezone


def check_key(**options: Any) -> list[checks.CheckMessage]:
    """A deployment needs a key of its own, in date."""
    from apps.support.sealing.demo_key import is_demo
    from apps.support.sealing.errors import SealingError
    from apps.support.sealing.keys import is_valid_at, sealing_key

    try:
        certificate = sealing_key().certificate if settings.SEAL_KEY_FILE else None
    except SealingError as error:
        return [checks.Error(str(error), id="sealing.E002")]
    if certificate is None or is_demo(certificate):
        return [checks.Error("PDFs would be sealed with a demo key. Set QC_SEAL_KEY_FILE.", id="sealing.E001")]
    if not is_valid_at(certificate, timezone.now()):
        return [checks.Error("The certificate in QC_SEAL_KEY_FILE is expired or not yet valid.", id="sealing.E003")]
    return []


class SealingConfig(AppConfig):
    name = "apps.support.sealing"

    def ready(self) -> None:
        checks.register(check_key, checks.Tags.security, deploy=True)
