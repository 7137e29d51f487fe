"""The Celery app. Each Django app keeps its tasks in `tasks.py`."""

from celery import Celery

app = Celery("qc_emissions")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is kept by thread, and requests run in many.
app.set_default()
