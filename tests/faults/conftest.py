"""One stack for these tests, with a PostgreSQL server of its own. Its data is never emptied, as on a real evening."""

from pathlib import Path

import environ
import pytest
from django.db import connection

from apps.support.background import queue
from config.paths import data_dir
from tests.faults.stack import PRODUCT, Stack


def pytest_itemcollected(item):
    if item.path.is_relative_to(Path(__file__).parent):
        item.add_marker("exhaustive")
        item.add_marker(pytest.mark.xdist_group("faults"))


@pytest.fixture(scope="package")
def running_stack():
    with Stack() as stack:
        stack.open(data_dir() / "stack")
        stack.migrate()
        for name in ("web", "worker"):
            # Under the limit that imitates a full store, Python would keep bytecode that was cut short, and fail on it.
            stack.own_variables[name]["PYTHONDONTWRITEBYTECODE"] = "1"
        yield stack


@pytest.fixture
def stack(running_stack, django_db_blocker, _isolated, settings, monkeypatch):
    """The test process shares the stack's database, files and keys. Its own tasks are left to the sweeps."""
    environment = running_stack.environment
    settings.SECRET_KEY = environment["SECRET_KEY"]
    settings.SEAL_KEY_FILE = environment["QC_SEAL_KEY_FILE"]
    settings.MEDIA_ROOT = running_stack.data / "files"
    monkeypatch.setattr(queue, "_send", lambda task, args: None)
    running_stack.start("redis", *PRODUCT)
    with django_db_blocker.unblock():
        connection.close()
        for name, value in environ.Env.db_url_config(running_stack.database_url).items():
            monkeypatch.setitem(connection.settings_dict, name, value)
        yield running_stack
        connection.close()
    # pytest shows this if the test failed.
    for name, process in running_stack.running.items():
        print(name, *(line[:400].rstrip() for line in process.lines[-8:]), sep="\n")
