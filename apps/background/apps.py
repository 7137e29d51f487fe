from importlib import import_module

from django.apps import AppConfig


class BackgroundConfig(AppConfig):
    name = "apps.background"

    def ready(self) -> None:
        # `shared_task` binds to whichever Celery app is loaded, in web processes too.
        import_module("apps.background.celery_app")
