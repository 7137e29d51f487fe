from django.apps import AppConfig


class VerificationConfig(AppConfig):
    name = "apps.verification"

    def ready(self) -> None:
        from apps.declarations.workflow import version_in_force_changed
        from apps.verification.services.transmitting import follow_version_in_force

        version_in_force_changed.connect(follow_version_in_force)
