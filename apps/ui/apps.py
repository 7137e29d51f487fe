from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import get_language

from apps.common.text import follow_language
from apps.ui.catalogues import compile_catalogues


class UiConfig(AppConfig):
    name = "apps.ui"

    def ready(self) -> None:
        compile_catalogues()
        follow_language(get_language)
        autodiscover_modules("slots")
