from typing import Any

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import get_language

from apps.common.text import follow_language
from apps.ui.catalogues import compile_catalogues


class UiConfig(AppConfig):
    name = "apps.ui"

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        # `ready` is too late: Django reads the catalogues, once, while it imports the models.
        compile_catalogues()

    def ready(self) -> None:
        follow_language(get_language)
        autodiscover_modules("slots")
