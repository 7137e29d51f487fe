"""The entry point of the worker and the scheduler: `celery --app=config.celery`."""

import os

from celery import signals
from kombu.transport import virtual

from config.liveness import note_alive
from config.start import start_serving

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.production")

# Celery starts Django only if the settings are named before its app is made.
from apps.support.background.celery_app import app as app

QUEUES_NOBODY_WATCHES = {"documents", "drafts", "sweeps"}
# A tenth of another process's share. With still less, a worker would keep its locks for long on a busy machine.
NICENESS = 10


@signals.worker_init.connect
@signals.beat_init.connect
def _before_serving(signal: object, **details: object) -> None:
    start_serving("scheduler" if signal is signals.beat_init else "worker")


@signals.worker_init.connect
def _restore_no_task_at_shutdown(**details: object) -> None:
    # On losing Redis, Kombu would try to hand it back the tasks in hand. The sweeps cover them.
    virtual.QoS.restore_at_shutdown = False


@signals.celeryd_after_setup.connect
def _yield_to_people(**details: object) -> None:
    """Before the pool's processes start, so that they inherit it."""
    if app.amqp.queues.consume_from.keys() <= QUEUES_NOBODY_WATCHES:
        os.nice(NICENESS)


@signals.heartbeat_sent.connect
def _on_heartbeat(**details: object) -> None:
    note_alive("worker")
