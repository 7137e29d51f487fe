from importlib import import_module

from django.apps import AppConfig


class SealUpkeepConfig(AppConfig):
    """Keeps sealed PDFs trusted for as long as they are kept, and warns when that needs someone."""

    name = "apps.support.seal_upkeep"

    def ready(self) -> None:
        import_module("apps.support.seal_upkeep.checks")
