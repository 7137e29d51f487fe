"""Run a library on a stranger's file in a process of its own, which is all that the file can exhaust."""

import os
import pickle
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")

# On a busy machine, a second of work takes several.
_ELAPSED_PER_CPU_SECOND = 5


class TooCostlyError(Exception):
    """The call ran out of memory or time."""


def run_capped(function: Callable[..., T], *arguments: Any, megabytes: int, seconds: int) -> T:
    """Gives what the function returns, or raises what it raises. All of these must pickle. Django is not set up."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", __name__, str(megabytes), str(seconds)],
            input=pickle.dumps((function, arguments)),
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            timeout=seconds * _ELAPSED_PER_CPU_SECOND,
            check=True,
        )
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError) as failure:
        raise TooCostlyError from failure
    value, error = pickle.loads(done.stdout)
    if isinstance(error, MemoryError):
        raise TooCostlyError from error
    if error:
        raise error
    return value


def _serve(megabytes: int, seconds: int) -> None:
    caps = {resource.RLIMIT_AS: megabytes * 1024**2, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for kind, most in caps.items():
        # A lower cap may already be in force.
        with suppress(ValueError):
            resource.setrlimit(kind, (most, most))
    answer, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        function, arguments = pickle.load(sys.stdin.buffer)
        outcome: tuple[Any, Exception | None] = (function(*arguments), None)
    except Exception as error:
        outcome = (None, error.with_traceback(None))
    pickle.dump(outcome, answer)


if __name__ == "__main__":
    _serve(*map(int, sys.argv[1:]))
