"""The Celery app. Each Django app keeps its tasks in `tasks.py`."""

from celery import Celery
from django.apps import apps


class LabelledCelery(Celery):
    def gen_task_name(self, name: str, module: str) -> str:
        """By the app's label, so that queues and metrics keep a task's name when its folder moves."""
        config = apps.get_containing_app_config(module) if module.startswith("apps.") else None
        return f"apps.{config.label}.tasks.{name}" if config else super().gen_task_name(name, module)


app = LabelledCelery("qc_emissions")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is kept by thread, and requests run in many.
app.set_default()
