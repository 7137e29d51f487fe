from importlib import import_module

from django.apps import AppConfig


class SealingConfig(AppConfig):
    name = "apps.support.sealing"

    def ready(self) -> None:
        import_module("apps.support.sealing.checks")
