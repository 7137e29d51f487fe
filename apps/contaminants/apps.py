from django.apps import AppConfig
from django.db.models.signals import pre_save


class ContaminantsConfig(AppConfig):
    name = "apps.contaminants"

    def ready(self) -> None:
        from apps.contaminants.opening import refuse_while_closed
        from apps.contaminants.regime import AirContaminants
        from apps.declarations.greenhouse import GreenhouseGases
        from apps.declarations.models import Declaration, Draft
        from apps.declarations.regimes import register_regime

        # Regimes are offered in the order registered, and this app is ready before the one for greenhouse gases.
        register_regime(GreenhouseGases())
        register_regime(AirContaminants())
        for model in (Declaration, Draft):
            pre_save.connect(refuse_while_closed, model)
