from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class DeclarationsConfig(AppConfig):
    name = "apps.declarations"

    def ready(self) -> None:
        autodiscover_modules("regime")
        autodiscover_modules("followers")
