"""The entry point of `manage.py` and of the installed `qc-emissions` command."""

import os
import sys

COMMANDS_WITHOUT_DATABASE = {"check", "help", "makemigrations", "startapp", "translations", "verify_pdf"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    if command == "calculate":
        # Starting Django would take longer than most calculations.
        from config.calculate import run

        sys.exit(run(sys.argv[2:]))
    if command not in COMMANDS_WITHOUT_DATABASE and "DATABASE_URL" not in os.environ:
        from config.embedded_database import start_embedded_database
        from config.paths import data_dir

        os.environ["DATABASE_URL"] = start_embedded_database(data_dir() / "postgres")

    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
