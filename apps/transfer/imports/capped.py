"""Reading a large upload in a process of its own, which is all that the file can exhaust."""

import errno
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

import django

from apps.common.capped import TooCostlyError, run_capped

MOST_MEGABYTES, MOST_CPU_SECONDS = 3 * 1024, 5 * 60
_SECONDS_BETWEEN_BEATS = 20


def examine_capped(upload_id: str, reading: int, beat: Callable[[], object]) -> None:
    """Raises `TooCostlyError`. `beat` is called now and then while the reading lasts."""
    with ThreadPoolExecutor(1) as thread:
        call = thread.submit(
            run_capped, _examine, upload_id, reading, megabytes=MOST_MEGABYTES, seconds=MOST_CPU_SECONDS
        )
        while wait([call], _SECONDS_BETWEEN_BEATS).not_done:
            beat()
    try:
        call.result()
    except OSError as error:
        if error.errno != errno.ENOMEM:
            raise
        raise TooCostlyError from error


def _examine(upload_id: str, reading: int) -> None:
    with suppress(OSError):  # If the machine runs out of memory first, Linux ends this process before any other.
        Path("/proc/self/oom_score_adj").write_text("1000")
    django.setup()
    from apps.transfer.imports.examining import examine

    examine(upload_id, reading)
