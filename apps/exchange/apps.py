from django.apps import AppConfig


class ExchangeConfig(AppConfig):
    name = "apps.exchange"

    def ready(self) -> None:
        from apps.exchange.kind import DECLARATION
        from apps.imports.kinds import register_kind

        register_kind(DECLARATION)
