from django.apps import AppConfig


class VerificationConfig(AppConfig):
    name = "apps.verification"

    def ready(self) -> None:
        from apps.declarations.regimes import register_regime
        from apps.verification.regime import VerifiedGreenhouseGases

        register_regime(VerifiedGreenhouseGases())
