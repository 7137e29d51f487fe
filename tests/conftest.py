import os
import shutil
import tempfile
from functools import partial
from pathlib import Path

import environ
import hypothesis
import pytest
from django.conf import settings as django_settings
from django.utils import translation

from config.embedded_database import start_embedded_database, stop_embedded_database

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """A PostgreSQL server of this run's own, so that no test can touch real data."""
    folder = Path(tempfile.mkdtemp(prefix="qc-pg-"))
    server = environ.Env.db_url_config(start_embedded_database(folder))
    django_settings.DATABASES["default"].update(server)
    yield
    stop_embedded_database(folder)
    shutil.rmtree(folder)


@pytest.fixture(autouse=True)
def _isolated(settings, tmp_path_factory):
    settings.MEDIA_ROOT = tmp_path_factory.getbasetemp() / f"files-{os.urandom(6).hex()}"
    yield
    translation.deactivate()


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """`with committed(): …` runs the tasks and sends the mail that a real commit would."""
    return partial(django_capture_on_commit_callbacks, execute=True)
