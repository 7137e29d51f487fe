"""A container's health check, which starts no Django: `python -m config.liveness web|worker|scheduler`."""

import os
import sys
import time
from pathlib import Path

from config.processes import is_healthy

LONGEST_SILENCE_SECONDS = 60
WEB_ADDRESS = os.environ.get("QC_BIND", "127.0.0.1:8000")


def note_alive(role: str) -> None:
    if mark := _mark(role):
        mark.touch()


def is_alive(role: str) -> bool:
    if role == "web":
        return is_healthy(int(WEB_ADDRESS.rpartition(":")[2]))
    mark = _mark(role)
    return mark is not None and mark.exists() and time.time() - mark.stat().st_mtime < LONGEST_SILENCE_SECONDS


def _mark(role: str) -> Path | None:
    folder = os.environ.get("QC_LIVENESS_DIR")
    return Path(folder) / f"{role}.alive" if folder else None


if __name__ == "__main__":
    sys.exit(0 if is_alive(sys.argv[1]) else 1)
