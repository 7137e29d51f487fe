from django.apps import AppConfig


class DeclarationsConfig(AppConfig):
    name = "apps.declarations"

    def ready(self) -> None:
        from apps.declarations.greenhouse import GreenhouseGases
        from apps.declarations.regimes import register_regime

        register_regime(GreenhouseGases())
