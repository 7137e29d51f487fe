"""The entry point of `manage.py` and of the installed `qc-emissions` command."""

import os
import sys
from contextlib import ExitStack
from importlib import import_module

# Starting Django would take longer than most calculations.
COMMANDS_WITHOUT_DJANGO = {"calculate": "apps.protocols.command", "compare": "apps.protocols.compare_command"}
COMMANDS_WITHOUT_DATABASE = {
    "--help", "-h", "--version", "check", "compilemessages", "help", "makemessages", "startapp", "verify_pdf",
}  # fmt: skip


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    if command in COMMANDS_WITHOUT_DJANGO:
        sys.exit(import_module(COMMANDS_WITHOUT_DJANGO[command]).run(sys.argv[2:]))
    if command == "demo":
        from config.demo import run_demo

        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
        sys.exit(run_demo(sys.argv[2:]))
    _run_django(command)


def _run_django(command: str) -> None:
    from django.core.management import execute_from_command_line
    from environ import Env

    from config.paths import data_dir
    from config.secret_key import use_demo_secret_key

    is_demo = "DATABASE_URL" not in os.environ or Env().bool("QC_DEMO", default=False)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings" if is_demo else "config.settings.production")
    with ExitStack() as stack:
        if "DATABASE_URL" not in os.environ:
            os.environ.setdefault("QC_DEMO", "1")
            if command not in COMMANDS_WITHOUT_DATABASE:
                from config.embedded_database import embedded_database

                os.environ["DATABASE_URL"] = stack.enter_context(embedded_database(data_dir() / "postgres"))
        if Env().bool("QC_DEMO", default=False):
            use_demo_secret_key()
        execute_from_command_line(sys.argv)
