"""The tests' fixtures without their shortcuts: here the database waits for the disk, and the collector is Python's."""

from collections.abc import Iterator

import pytest

from config.embedded_database import embedded_database
from config.paths import data_dir
from tests.conftest import _isolated, committed, django_db_setup  # noqa: F401

pytest_plugins = ["tests.faults.conftest"]


@pytest.fixture(scope="session")
def database_url() -> Iterator[str]:
    with embedded_database(data_dir() / "postgres") as url:
        yield url
