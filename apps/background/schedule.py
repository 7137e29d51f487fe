from collections.abc import Callable

from celery import Task, shared_task

from apps.background.queue import without_repeats
from config.celery import app


def periodic(seconds: float) -> Callable[[Callable[[], object]], Task]:
    """Make a function of an app's `tasks.py` a task that the scheduler sends every so many seconds."""

    def register(function: Callable[[], object]) -> Task:
        name = f"{function.__module__}.{function.__name__}"
        # A run that is still waiting when the next is due is dropped, so none pile up behind a stopped worker.
        app.conf.beat_schedule[name] = {"task": name, "schedule": seconds, "options": {"expires": seconds}}
        return shared_task(name=name)(without_repeats()(function))

    return register


def route(name: str, *args: object, **options: object) -> str | None:
    """A task's queue, where there is a broker. None is the default queue."""
    if name.startswith("apps.background.tasks."):
        return "mail"
    return "sweeps" if name in app.conf.beat_schedule else None
