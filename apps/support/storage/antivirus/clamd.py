"""clamd's INSTREAM command."""

import socket
import struct
from contextlib import suppress
from typing import IO

from apps.support.storage.errors import UnscannableError

TIMEOUT_SECONDS = 60
CHUNK_BYTES = 256 * 1024


class NoVerdictError(Exception):
    """clamd is absent, silent or failing."""


def scan(address: str, content: IO[bytes]) -> str | None:
    """The name of what clamd reports. None means that it reports nothing, and not that it read everything."""
    try:
        answer = _ask(address, content)
    except (OSError, ValueError) as error:  # ValueError is an address with no port.
        raise NoVerdictError(repr(error)) from error
    if answer == "stream: OK":
        return None
    if answer.endswith(" FOUND"):
        return answer.removeprefix("stream: ").removesuffix(" FOUND")
    if "size limit exceeded" in answer:
        raise UnscannableError("it is over clamd's StreamMaxLength")
    raise NoVerdictError(answer)


def _ask(address: str, content: IO[bytes]) -> str:
    content.seek(0)
    with _connect(address) as connection, connection.makefile("rb") as answer:
        # clamd hangs up on a stream that is too long, once it has said so.
        with suppress(BrokenPipeError, ConnectionResetError):
            connection.sendall(b"zINSTREAM\0")
            while chunk := content.read(CHUNK_BYTES):
                connection.sendall(struct.pack("!I", len(chunk)) + chunk)
            connection.sendall(struct.pack("!I", 0))
        return answer.read1(1024).partition(b"\0")[0].decode(errors="replace")


def _connect(address: str) -> socket.socket:
    if not address.startswith("/"):
        host, _colon, port = address.rpartition(":")
        connection = socket.create_connection((host, int(port)), TIMEOUT_SECONDS)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return connection
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(TIMEOUT_SECONDS)
    try:
        connection.connect(address)
    except OSError:
        connection.close()
        raise
    return connection
