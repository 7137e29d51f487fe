from django.apps import AppConfig


class CoalUnitsConfig(AppConfig):
    name = "apps.coal_units"

    def ready(self) -> None:
        from apps.protocols.coal import calculator  # noqa: F401
