from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "apps.ministry.review"

    def ready(self) -> None:
        from apps.ministry.review import receivers  # noqa: F401
