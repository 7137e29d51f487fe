from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import get_language

from apps.common.text import follow_language


class UiConfig(AppConfig):
    name = "apps.support.ui"

    def ready(self) -> None:
        follow_language(get_language)
        autodiscover_modules("slots")
