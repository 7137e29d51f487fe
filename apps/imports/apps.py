from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "apps.imports"

    def ready(self) -> None:
        from apps.imports.kinds import register_kind
        from apps.imports.tables.kind import TABLE

        register_kind(TABLE)
