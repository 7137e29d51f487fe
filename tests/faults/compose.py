"""docker-compose.yml and the Dockerfile, read so that the tests run what they say. `code` is a release's folder."""

import re
import sys

import yaml

from config.paths import CODE_DIR


def services(variables, code=CODE_DIR):
    """With `${NAME:?}` filled in, as Compose does from .env."""
    text = re.sub(r"\$\{(\w+):\?\}", lambda found: variables[found[1]], (code / "docker-compose.yml").read_text())
    return yaml.safe_load(text)["services"]


def example_variables(code=CODE_DIR):
    return dict(re.findall(r"^(\w+)=(.*)$", (code / ".env.example").read_text(), re.MULTILINE))


def image_variables(code=CODE_DIR):
    [block] = re.findall(r"^ENV ((?:.*\\\n)*.*)", (code / "Dockerfile").read_text(), re.MULTILINE)
    return {name: value for name, value in re.findall(r"(\w+)=(\S+)", block) if name != "PATH"}


def on_this_machine(command, code=CODE_DIR):
    """The same command, run from that folder."""
    programs = {
        "qc-emissions": [sys.executable, str(code / "manage.py")],
        "python": [sys.executable],
        "gunicorn": [sys.executable, "-m", "gunicorn"],
        "celery": [sys.executable, "-m", "celery"],
    }
    return [*programs.get(command[0], command[:1]), *command[1:]]
