from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "apps.transfer.imports"

    def ready(self) -> None:
        from apps.transfer.imports.kinds import register_kind
        from apps.transfer.imports.tables.kind import TABLE

        register_kind(TABLE)
