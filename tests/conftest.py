import os
from functools import partial

import environ
import hypothesis
import pytest
from django.conf import settings as django_settings
from django.utils import translation

from config.embedded_database import embedded_database
from config.paths import data_dir

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(scope="session")
def database_url():
    """A PostgreSQL server of this run's own, so that no test can touch real data."""
    with embedded_database(data_dir() / "postgres") as url:
        yield url


@pytest.fixture(scope="session")
def django_db_modify_db_settings(database_url):
    django_settings.DATABASES["default"].update(environ.Env.db_url_config(database_url))


@pytest.fixture(autouse=True)
def _isolated(settings, tmp_path_factory):
    settings.MEDIA_ROOT = tmp_path_factory.getbasetemp() / f"files-{os.urandom(6).hex()}"
    yield
    translation.deactivate()


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """`with committed(): …` runs the tasks and sends the mail that a real commit would."""
    return partial(django_capture_on_commit_callbacks, execute=True)
