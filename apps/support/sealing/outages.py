"""Keeps a worker from spending its time on PDFs while an authority is failing."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from apps.support.sealing.errors import SealingError

# A failure that comes faster than this costs too little to be worth a pause.
SLOW_SECONDS = 5
PAUSE_SECONDS = 60


@dataclass(frozen=True)
class _Outage:
    reason: str
    paused_until: float


_outages: dict[str, _Outage] = {}


def failed_last_time(authority: str) -> bool:
    return authority in _outages


@contextmanager
def noting_failures(authority: str) -> Iterator[None]:
    """After a slow failure, such as a time-out, this process gives the same error at once for a while."""
    started = time.monotonic()
    if (outage := _outages.get(authority)) and started < outage.paused_until:
        raise SealingError(outage.reason)
    try:
        yield
    except SealingError as error:
        ended = time.monotonic()
        _outages[authority] = _Outage(str(error), ended + PAUSE_SECONDS if ended - started > SLOW_SECONDS else 0)
        raise
    _outages.pop(authority, None)
