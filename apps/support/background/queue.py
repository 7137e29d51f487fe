"""Sending tasks. One may be lost, so each needs a sweep: a scheduled task that finds undone work in the database."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from celery import Task
from django.db import transaction
from kombu import pools
from kombu.exceptions import OperationalError

from apps.support.background.backlog import FAIL_FAST, Backlog

logger = logging.getLogger(__name__)

# After a failure the broker is left alone, or a request with many tasks would wait once for each.
PAUSE_SECONDS = 10
_paused_until = 0.0
_backlog_in_sweep: ContextVar[Backlog | None] = ContextVar("backlog_in_sweep", default=None)


def enqueue(task: Task, *args: object) -> None:
    """Send `task` once the current transaction commits. A broker that is down costs a log line and nothing else."""

    backlog = _backlog_in_sweep.get()

    def send() -> None:
        if backlog is None or not backlog.holds(task, args):
            _send(task, args)

    transaction.on_commit(send, robust=True)


@contextmanager
def without_repeats() -> Iterator[None]:
    """Within this, a task that is already waiting in the queue is not sent again."""
    token = _backlog_in_sweep.set(Backlog())
    try:
        yield
    finally:
        _backlog_in_sweep.reset(token)


def _send(task: Task, args: tuple[object, ...]) -> None:
    global _paused_until
    if time.monotonic() < _paused_until:
        logger.warning("%s is left to its sweep: the broker failed a moment ago", task.name)
        return
    # Kept open, since a signature sends five tasks and connecting takes longer than sending.
    with pools.connections[task.app.connection_for_write(transport_options=FAIL_FAST)].acquire(block=True) as broker:
        try:
            task.apply_async(args, connection=broker, retry=False)
        except (OperationalError, OSError) as error:
            broker.collect()
            _paused_until = time.monotonic() + PAUSE_SECONDS
            logger.warning("%s is left to its sweep: %s", task.name, error)
