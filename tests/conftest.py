import gc
import os
from functools import partial

import environ
import hypothesis
import psycopg
import pytest
from django.conf import settings as django_settings
from django.db import connection
from django.db.backends.postgresql.operations import DatabaseOperations
from django.utils import translation

from config.embedded_database import embedded_database
from config.paths import data_dir
from tests.database import migrate_or_restore

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
hypothesis.settings.load_profile("seeded")


def pytest_configure():
    gc.set_threshold(50_000)


def pytest_collection_finish():
    # The modules and tests now in memory stay for good, and each full collection would walk them again.
    gc.freeze()


@pytest.fixture(scope="session")
def database_url():
    """A PostgreSQL server of this run's own, so that no test can touch real data."""
    with embedded_database(data_dir() / "postgres") as url:
        with psycopg.connect(url, autocommit=True) as server:
            for safeguard in ("fsync", "synchronous_commit", "full_page_writes"):
                server.execute(f"ALTER SYSTEM SET {safeguard} = off")
            server.execute("SELECT pg_reload_conf()")
        yield url


@pytest.fixture(scope="session")
def django_db_setup(database_url, django_db_blocker, pytestconfig):
    django_settings.DATABASES["default"].update(environ.Env.db_url_config(database_url))
    with django_db_blocker.unblock():
        migrate_or_restore(database_url, pytestconfig.cache.mkdir("migrated"))
    yield
    connection.close()


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_triggers():
    """Django empties the tables after a test with TRUNCATE, which the permanent ones refuse."""
    flush = DatabaseOperations.execute_sql_flush

    def as_superuser(operations, statements):
        flush(operations, ["SET LOCAL session_replication_role = replica", *statements])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", as_superuser)
        yield


@pytest.fixture(autouse=True)
def _isolated(settings, tmp_path_factory):
    settings.MEDIA_ROOT = tmp_path_factory.getbasetemp() / f"files-{os.urandom(6).hex()}"
    yield
    translation.deactivate()


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """`with committed(): …` runs the tasks and sends the mail that a real commit would."""
    return partial(django_capture_on_commit_callbacks, execute=True)


@pytest.fixture
def move_to_empty_database(transactional_db, database_url):
    """What follows the call happens in a new database, so that no restoration touches the other tests'."""
    usual = connection.settings_dict["NAME"]

    def use(name):
        connection.close()
        connection.settings_dict["NAME"] = name

    with psycopg.connect(database_url, autocommit=True) as server:
        server.execute("CREATE DATABASE elsewhere")
        yield lambda: use("elsewhere")
        use(usual)
        server.execute("DROP DATABASE elsewhere WITH (FORCE)")
