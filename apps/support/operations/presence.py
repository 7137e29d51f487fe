"""Each running process keeps one connection open, since an idle web server or worker would otherwise have none."""

import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psycopg
from django.db import connection

LOCK_KEY = 62_003
PAUSE_SECONDS = 2


def announce(role: str) -> None:
    """For as long as this process lives. It returns only once any restoration under way is over."""
    name = f"qc-emissions {role} on {socket.gethostname()}"
    parameters = {"connect_timeout": 5, **connection.get_connection_params(), "application_name": name}
    if held := _connect(parameters):
        held.execute("SELECT pg_advisory_xact_lock_shared(%s)", [LOCK_KEY])
    threading.Thread(target=_stay, args=[held, parameters], name="presence", daemon=True).start()


def others_connected() -> list[str]:
    """Apart from those that are held back at their start."""
    with connection.cursor() as cursor:
        # The type of another role's connection is hidden.
        cursor.execute(
            "SELECT DISTINCT coalesce(nullif(application_name, ''), 'a connection of ' || usename)"
            " FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
            " AND usename IS NOT NULL AND coalesce(backend_type, 'client backend') = 'client backend'"
            " AND pid NOT IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND objid = %s AND NOT granted)"
            " ORDER BY 1",
            [LOCK_KEY],
        )
        return [name for (name,) in cursor.fetchall()]


@contextmanager
def starts_held_back() -> Iterator[None]:
    """A process that starts meanwhile waits in `announce`."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [LOCK_KEY])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [LOCK_KEY])


def _connect(parameters: dict[str, Any]) -> psycopg.Connection[Any] | None:
    try:
        return psycopg.connect(**parameters, autocommit=True)
    except psycopg.Error:
        return None


def _stay(held: psycopg.Connection[Any] | None, parameters: dict[str, Any]) -> None:
    while True:
        time.sleep(PAUSE_SECONDS)
        if held is None or held.closed:
            held = _connect(parameters)
        if held is not None:
            # This finds out whether the server has restarted.
            with suppress(psycopg.Error):
                held.execute("SELECT 1")
