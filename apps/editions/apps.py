from django.apps import AppConfig


class EditionsConfig(AppConfig):
    name = "apps.editions"

    def ready(self) -> None:
        from apps.editions.governing import published_editions
        from apps.reference.editions import publishes_editions

        publishes_editions(published_editions)
