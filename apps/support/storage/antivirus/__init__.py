"""The optional scan of uploads. A file is clean only if clamd is known to have read all of it."""

from typing import IO

from django.conf import settings

from apps.support.storage.antivirus import probes
from apps.support.storage.antivirus.clamd import NoVerdictError, scan
from apps.support.storage.antivirus.parts import Unpacker
from apps.support.storage.errors import UnscannableError

__all__ = ["NoVerdictError", "threat_in"]


def threat_in(file: IO[bytes]) -> str | None:
    """The name of what the scanner found. Raises UnscannableError or NoVerdictError rather than guess."""
    if not settings.CLAMAV_ADDRESS:
        return None
    try:
        return _threat_in(settings.CLAMAV_ADDRESS, file)
    finally:
        file.seek(0)


def _threat_in(address: str, file: IO[bytes]) -> str | None:
    is_silent = not probes.reports_what_it_skips(address)
    for part in Unpacker().parts(file):
        if is_silent and part.is_closed:
            raise UnscannableError("its type needs clamd's AlertExceedsMax and AlertEncrypted")
        found = probes.scan_to_the_end(address, part.content) if is_silent else None
        # Alone too, since it may itself be what the probe is reported for.
        if found := found or scan(address, part.content):
            if found.startswith((probes.OVER_A_LIMIT, probes.ENCRYPTED)):
                raise UnscannableError(f"clamd reports {found}")
            return found
    return None
