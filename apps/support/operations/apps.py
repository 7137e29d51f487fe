from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class OperationsConfig(AppConfig):
    name = "apps.support.operations"

    def ready(self) -> None:
        import_module("apps.support.storage.checks")
        import_module("apps.support.operations.checks")
        import_module("apps.support.operations.holdings")
        import_module("apps.support.operations.task_log")
        post_migrate.connect(import_module("apps.support.operations.permanence").forbid_truncation, sender=self)
