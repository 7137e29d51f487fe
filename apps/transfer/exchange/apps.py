from django.apps import AppConfig


class ExchangeConfig(AppConfig):
    name = "apps.transfer.exchange"

    def ready(self) -> None:
        from apps.transfer.exchange.kind import DECLARATION
        from apps.transfer.imports.kinds import register_kind

        register_kind(DECLARATION)
