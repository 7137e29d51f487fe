import subprocess
import sys

import pytest
from django.db import connection

from apps.support.operations.presence import others_connected, starts_held_back
from config.paths import CODE_DIR
from tests.waiting import wait_for

PROCESS = "from apps.support.operations.presence import announce; announce('web'); print('up', flush=True); input()"


def is_waiting():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")
        return cursor.fetchone()[0]


@pytest.mark.exhaustive
def test_a_process_that_starts_during_a_restoration_waits(move_to_empty_database, database_url, monkeypatch):
    move_to_empty_database()
    monkeypatch.setenv("DATABASE_URL", database_url.replace("/postgres?", "/elsewhere?"))
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "config.settings")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with starts_held_back():
        process = subprocess.Popen([sys.executable, "-c", PROCESS], cwd=CODE_DIR, **pipes)
        wait_for(is_waiting, "the process to wait")
        assert others_connected() == []
    with process:
        assert process.stdout.readline() == "up\n"
        assert [name.startswith("qc-emissions web") for name in others_connected()] == [True]
        process.communicate("\n")
