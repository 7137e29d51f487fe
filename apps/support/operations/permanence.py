"""TRUNCATE fires no trigger on rows, so each table whose rows cannot be deleted gets one of its own against it."""

from typing import Any

import pgtrigger
from django.db import DEFAULT_DB_ALIAS, connections

TRIGGER = "never_truncated"
FUNCTION = """
    CREATE OR REPLACE FUNCTION refuse_truncation() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION 'Cannot truncate the permanent table %', TG_TABLE_NAME; END $$
"""


def permanent_tables() -> set[str]:
    return {
        model._meta.db_table
        for model, trigger in pgtrigger.registered()
        if isinstance(trigger, pgtrigger.Protect) and "DELETE" in str(trigger.operation)
    }


def forbid_truncation(using: str = DEFAULT_DB_ALIAS, **details: Any) -> None:
    """After every `migrate`, so that no new table can be forgotten."""
    connection = connections[using]
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = %s", [TRIGGER])
        guarded = {table for (table,) in cursor.fetchall()}
        for table in sorted(permanent_tables().intersection(connection.introspection.table_names()) - guarded):
            cursor.execute(FUNCTION)
            name = connection.ops.quote_name(table)
            cursor.execute(f"CREATE TRIGGER {TRIGGER} BEFORE TRUNCATE ON {name} EXECUTE FUNCTION refuse_truncation()")
