from importlib import import_module

from django.apps import AppConfig


class DemoConfig(AppConfig):
    name = "apps.support.demo"

    def ready(self) -> None:
        import_module("apps.support.demo.checks")
