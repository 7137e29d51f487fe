from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "apps.api"

    def ready(self) -> None:
        from allauth.account.signals import password_reset

        from apps.api.tokens import revoke_after_reset

        password_reset.connect(revoke_after_reset)
