import socket

import pytest
from celery import Celery

from apps.support.background import queue
from apps.support.background.celery_app import app
from apps.support.background.tasks import sweep_mail


def nothing():
    pass


def task_on(broker_url):
    other = Celery(broker=broker_url, set_as_current=False, fixups=[])
    return other.task(nothing, name="nothing", shared=False, ignore_result=True)


@pytest.mark.django_db
@pytest.mark.parametrize("is_listening", [False, True], ids=["refusing", "silent"])
def test_a_broker_that_is_down_is_tried_once_and_raises_nothing(committed, caplog, monkeypatch, is_listening):
    monkeypatch.setattr(queue, "_paused_until", 0.0)
    monkeypatch.setattr(queue, "PAUSE_SECONDS", 3600)
    with socket.socket() as broker:
        broker.bind(("127.0.0.1", 0))
        if is_listening:
            broker.listen()
        task = task_on(f"redis://127.0.0.1:{broker.getsockname()[1]}")
        with committed():
            queue.enqueue(task)
            queue.enqueue(task)
    first, second = caplog.messages
    assert first.startswith("nothing is left to its sweep")
    assert "a moment ago" not in first
    assert "a moment ago" in second


def test_a_periodic_function_is_a_task_on_the_schedule():
    entry = app.conf.beat_schedule["apps.background.tasks.sweep_mail"]
    assert entry["schedule"] == 10
    assert app.tasks[entry["task"]] == sweep_mail
