from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "apps.transfer.api"

    def ready(self) -> None:
        from allauth.account.signals import password_reset

        from apps.transfer.api.tokens import revoke_after_reset

        password_reset.connect(revoke_after_reset)
