"""The Celery app. Each Django app keeps its tasks in `tasks.py`."""

import os

from celery import Celery, signals

from config.liveness import note_alive
from config.start import refuse_unless_safe

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.production")

app = Celery("qc_emissions")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is kept by thread, and requests run in many.
app.set_default()


@signals.worker_init.connect
@signals.beat_init.connect
def _before_serving(**details: object) -> None:
    refuse_unless_safe()


@signals.worker_init.connect
def _outlive_redis(**details: object) -> None:
    from kombu.transport import virtual

    # On losing Redis, Kombu would try to hand it back the tasks in hand. The sweeps cover them.
    virtual.QoS.restore_at_shutdown = False


@signals.heartbeat_sent.connect
def _on_heartbeat(**details: object) -> None:
    note_alive("worker")
