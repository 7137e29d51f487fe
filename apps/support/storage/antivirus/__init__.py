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
    largest, has_closed_part = 0, False
    for part in Unpacker().parts(file):
        if found := scan(address, part.content):
            if found.startswith((probes.OVER_A_LIMIT, probes.ENCRYPTED)):
                raise UnscannableError(f"clamd reports {found}")
            return found
        largest, has_closed_part = max(largest, part.size), has_closed_part or part.is_closed
    if not probes.reports_what_it_skips(address):
        if has_closed_part:
            raise UnscannableError("its type needs clamd's AlertExceedsMax and AlertEncrypted")
        if not probes.reads_files_of(address, largest):
            raise UnscannableError(f"clamd does not show that it reads {largest} bytes")
    return None
