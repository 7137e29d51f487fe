"""A log line for each task, under the id of the request that sent it, and a count of those that fail."""

import logging
import time
from typing import Any

from celery import Task, signals

from apps.support.background.backlog import SENT_AT
from apps.support.operations.failures import count_failure
from apps.support.operations.models import FailureCount
from apps.support.operations.request_ids import request_id

logger = logging.getLogger(__name__)


@signals.before_task_publish.connect
def _stamp(headers: dict[str, Any], **details: Any) -> None:
    headers.update({SENT_AT: time.time(), "request_id": request_id.get()})


@signals.task_prerun.connect
def _begin(task: Task, task_id: str, **details: Any) -> None:
    task.request.began = time.monotonic()
    task.request.id_token = request_id.set(task.request.get("request_id") or task_id)


@signals.task_postrun.connect
def _end(task: Task, state: str, **details: Any) -> None:
    if task.name not in task.app.conf.beat_schedule:
        milliseconds = round((time.monotonic() - task.request.began) * 1000)
        logger.info("task", extra={"fields": {"task": task.name, "state": state, "ms": milliseconds}})
    request_id.reset(task.request.id_token)


@signals.task_failure.connect
def _failed(sender: Task, exception: BaseException, **details: Any) -> None:
    logger.error("%s failed", sender.name, exc_info=exception)
    count_failure(FailureCount.Kind.TASK, sender.name)
