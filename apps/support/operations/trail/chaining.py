"""Adding the events that are waiting to the end of the chain."""

from collections.abc import Iterable

from django.db import connection, transaction

from apps.support.accounts.models import AuditEvent
from apps.support.operations.models import TrailLink, UnchainedEvent
from apps.support.operations.trail.links import FACTS, WORDS, Head, Row, links_after

AT_ONCE = 2000
LOCK_KEY = 62_002


@transaction.atomic
def extend_chain() -> Head:
    """Events take their place in the order in which they are found, since they do not commit in that of their ids."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [LOCK_KEY])
    while waiting := list(UnchainedEvent.objects.order_by("pk").values_list("pk", flat=True)[:AT_ONCE]):
        rows = rows_of(waiting)
        # An event that was removed and written again keeps its first link.
        chained = set(TrailLink.objects.filter(event_id__in=waiting).values_list("event_id", flat=True))
        links = links_after(head_of_chain(), ((pk, rows.get(pk)) for pk in waiting if pk not in chained))
        TrailLink.objects.bulk_create(TrailLink(**columns) for columns in links)
        UnchainedEvent.objects.filter(pk__in=waiting).delete()
    return head_of_chain()


def head_of_chain() -> Head:
    return Head(*TrailLink.objects.order_by("position").values_list("position", "chain").last() or ())


def chain_holds(head: Head) -> bool:
    return head == Head() or TrailLink.objects.filter(**head._asdict()).exists()


def rows_of(event_ids: Iterable[int]) -> dict[int, Row]:
    return {row["id"]: row for row in AuditEvent.objects.filter(pk__in=event_ids).order_by().values(*FACTS, *WORDS)}
