from importlib import import_module

from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "apps.support.accounts"

    def ready(self) -> None:
        import_module("apps.support.accounts.security_events")
