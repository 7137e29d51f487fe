"""Reading a large upload in a process of its own, so that the file can cost the worker nothing but that process."""

import resource
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from config.paths import CODE_DIR

MOST_BYTES, MOST_SECONDS = 3 * 1024**3, 10 * 60
_SECONDS_BETWEEN_BEATS = 20
# These stop the service, and say nothing about the file.
_SHUTDOWN = (-signal.SIGTERM, -signal.SIGINT, -signal.SIGHUP)


def exceeds_caps(call: str, arguments: Sequence[str], beat: Callable[[], object]) -> bool:
    """Run `call`, the dotted name of a function of strings, with Django set up. `beat` is called while it lasts."""
    command = [sys.executable, "-m", __name__, str(MOST_BYTES), str(MOST_SECONDS), call, *arguments]
    with subprocess.Popen(command, cwd=CODE_DIR, stdin=subprocess.DEVNULL) as child:
        try:
            while child.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_SECONDS_BETWEEN_BEATS)
                beat()
        finally:
            child.kill()
    return child.returncode < 0 and child.returncode not in _SHUTDOWN


def _run(most_bytes: str, most_seconds: str, call: str, *arguments: str) -> None:
    # With no handler, the alarm ends the process even within a library's native code.
    signal.alarm(int(most_seconds))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):  # A lower cap is already set, or the system has none.
        resource.setrlimit(resource.RLIMIT_AS, (int(most_bytes), int(most_bytes)))
    with suppress(OSError):  # If the machine runs out first, Linux ends this process before any other.
        Path("/proc/self/oom_score_adj").write_text("1000")

    import django
    from django.utils.module_loading import import_string

    django.setup()
    import_string(call)(*arguments)


if __name__ == "__main__":
    _run(*sys.argv[1:])
