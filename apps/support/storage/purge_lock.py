"""Keeps the purge away from whoever stores files or backs them up. These never wait for one another."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

KEY = 62_001


def hold_off_purge() -> None:
    """Until the transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [KEY])


@contextmanager
def purge_held_off() -> Iterator[None]:
    """Across transactions."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock_shared(%s)", [KEY])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock_shared(%s)", [KEY])


def may_purge() -> bool:
    """If so, nobody else stores a file until the transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [KEY])
        return cursor.fetchone()[0]
