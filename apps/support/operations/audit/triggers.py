"""Whether the triggers that keep records permanent are still in place."""

from collections import defaultdict
from collections.abc import Iterator

import pgtrigger
from django.db import connection

from apps.support.accounts.models import AuditEvent
from apps.support.operations import permanence
from apps.support.operations.audit.findings import Finding, Kind


def check_triggers() -> Iterator[list[Finding]]:
    """The findings on each table."""
    expected = defaultdict(set, {AuditEvent._meta.db_table: {"awaits_its_link"}})
    for model, trigger in pgtrigger.registered():
        expected[model._meta.db_table].add(trigger.get_pgid(model))
    for table in permanence.permanent_tables():
        expected[table].add(permanence.TRIGGER)
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text, tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A')")
        enabled = set(cursor.fetchall())
    for table, names in sorted(expected.items()):
        lacking = sorted(name for name in names if (table, name) not in enabled)
        yield [Finding(Kind.TRIGGER, table, f"{name} is missing or disabled") for name in lacking]
