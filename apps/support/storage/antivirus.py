"""The optional scan of uploads, through clamd's INSTREAM command."""

import logging
import socket
import struct

from django.conf import settings
from django.core.files import File
from django.utils.translation import gettext as _

from apps.support.storage.errors import StorageError

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 60


def threat_in(file: File) -> str | None:
    """The name of what the scanner found. When it is set but gives no verdict, nothing passes: StorageError."""
    if not settings.CLAMAV_ADDRESS:
        return None
    try:
        answer = _scan(file)
    except (OSError, ValueError) as error:  # ValueError is an address with no port.
        answer = repr(error)
    finally:
        file.seek(0)
    if answer == "stream: OK":
        return None
    if answer.endswith(" FOUND"):
        return answer.removeprefix("stream: ").removesuffix(" FOUND")
    logger.error("The virus scanner gave no verdict: %s", answer)
    raise StorageError(_("The file was not saved because it could not be checked for viruses. Try again later."))


def _scan(file: File) -> str:
    with _connect(settings.CLAMAV_ADDRESS) as connection, connection.makefile("rb") as answer:
        connection.sendall(b"zINSTREAM\0")
        for chunk in file.chunks():
            connection.sendall(struct.pack("!I", len(chunk)) + chunk)
        connection.sendall(struct.pack("!I", 0))
        return answer.read(1024).rstrip(b"\0\n").decode(errors="replace")


def _connect(address: str) -> socket.socket:
    if not address.startswith("/"):
        host, _colon, port = address.rpartition(":")
        return socket.create_connection((host, int(port)), TIMEOUT_SECONDS)
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(TIMEOUT_SECONDS)
    try:
        connection.connect(address)
    except OSError:
        connection.close()
        raise
    return connection
