from django.apps import AppConfig


class CoalUnitsConfig(AppConfig):
    name = "apps.coal_units"

    def ready(self) -> None:
        from apps.coal_units.regime import FederalCoal
        from apps.declarations.regimes import register_regime

        register_regime(FederalCoal())
