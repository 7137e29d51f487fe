from collections.abc import Callable

from celery import Task, shared_task

from apps.support.background.celery_app import app
from apps.support.background.queue import without_repeats


def periodic(seconds: float, name: str = "") -> Callable[[Callable[[], object]], Task]:
    """Make a function of an app's `tasks.py` a task that the scheduler sends every so many seconds."""

    def register(function: Callable[[], object]) -> Task:
        key = name or app.gen_task_name(function.__name__, function.__module__)
        if key in app.conf.beat_schedule:
            raise ValueError(f"The task “{key}” is registered twice.")
        # A run that is still waiting when the next is due is dropped, so none pile up behind a stopped worker.
        app.conf.beat_schedule[key] = {"task": key, "schedule": seconds, "options": {"expires": seconds}}
        return shared_task(name=key)(without_repeats()(function))

    return register


def route(name: str, *args: object, **options: object) -> str | None:
    """A task's queue. None is the default queue."""
    if name.startswith("apps.background.tasks."):
        return "mail"
    return "sweeps" if name in app.conf.beat_schedule else None
