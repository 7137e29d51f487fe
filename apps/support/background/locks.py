"""Locks on a kind of work rather than on a row. Each is held until its transaction ends."""

from enum import IntEnum, unique

from django.db import connection


@unique
class Lock(IntEnum):
    STANDINGS = 61_066
    HISTORY = 61_067
    EDITIONS = 61_068

    def take(self, *, wait: bool = True) -> bool:
        """Without `wait`, it gives False if another transaction holds the lock."""
        function = "pg_advisory_xact_lock" if wait else "pg_try_advisory_xact_lock"
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [self.value])
            return wait or cursor.fetchone()[0]
