from collections.abc import Callable

from celery import Task, shared_task

from config.celery import app


def periodic(seconds: float) -> Callable[[Callable[[], object]], Task]:
    """Make a function of an app's `tasks.py` a task that the scheduler sends every so many seconds."""

    def register(function: Callable[[], object]) -> Task:
        name = f"{function.__module__}.{function.__name__}"
        # A run that is still waiting when the next is due is dropped, so none pile up behind a stopped worker.
        app.conf.beat_schedule[name] = {"task": name, "schedule": seconds, "options": {"expires": seconds}}
        return shared_task(name=name)(function)

    return register
