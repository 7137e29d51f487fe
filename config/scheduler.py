from typing import Any

from celery import beat

from config.liveness import note_alive


class Scheduler(beat.Scheduler):
    """Keeps no schedule file. After a restart, each task next runs one interval later."""

    def tick(self, *args: Any, **options: Any) -> float:
        note_alive("scheduler")
        return super().tick(*args, **options)
