"""docker-compose.yml and the Dockerfile, read so that the tests run what they say."""

import re
import sys

import yaml

from config.paths import CODE_DIR

PROGRAMS = {
    "qc-emissions": [sys.executable, str(CODE_DIR / "manage.py")],
    "python": [sys.executable],
    "gunicorn": [sys.executable, "-m", "gunicorn"],
    "celery": [sys.executable, "-m", "celery"],
}


def services(variables):
    """With `${NAME:?}` filled in, as Compose does from .env."""
    text = re.sub(r"\$\{(\w+):\?\}", lambda found: variables[found[1]], (CODE_DIR / "docker-compose.yml").read_text())
    return yaml.safe_load(text)["services"]


def example_variables():
    return dict(re.findall(r"^(\w+)=(.*)$", (CODE_DIR / ".env.example").read_text(), re.MULTILINE))


def image_variables():
    [block] = re.findall(r"^ENV ((?:.*\\\n)*.*)", (CODE_DIR / "Dockerfile").read_text(), re.MULTILINE)
    return {name: value for name, value in re.findall(r"(\w+)=(\S+)", block) if name != "PATH"}


def on_this_machine(command):
    """The same command, run from this checkout."""
    return [*PROGRAMS.get(command[0], command[:1]), *command[1:]]
