"""The entry point of the worker and the scheduler: `celery --app=config.celery`."""

import os

from celery import signals
from kombu.transport import virtual

from config.liveness import note_alive
from config.start import refuse_unless_safe

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.production")

# Celery starts Django only if the settings are named before its app is made.
from apps.support.background.celery_app import app as app


@signals.worker_init.connect
@signals.beat_init.connect
def _before_serving(**details: object) -> None:
    refuse_unless_safe()


@signals.worker_init.connect
def _restore_no_task_at_shutdown(**details: object) -> None:
    # On losing Redis, Kombu would try to hand it back the tasks in hand. The sweeps cover them.
    virtual.QoS.restore_at_shutdown = False


@signals.heartbeat_sent.connect
def _on_heartbeat(**details: object) -> None:
    note_alive("worker")
