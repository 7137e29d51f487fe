from importlib import import_module

from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "apps.support.operations"

    def ready(self) -> None:
        import_module("apps.support.operations.checks")
        import_module("apps.support.operations.task_log")
