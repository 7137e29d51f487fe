from django.apps import AppConfig


class ContaminantsConfig(AppConfig):
    name = "apps.contaminants"

    def ready(self) -> None:
        from apps.contaminants.regime import AirContaminants
        from apps.declarations.regimes import register_regime

        register_regime(AirContaminants())
