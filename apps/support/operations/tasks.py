from django.utils import timezone

from apps.support.background.schedule import periodic
from apps.support.operations.holdings import is_awaited
from apps.support.operations.models import LastScheduledRun
from apps.support.operations.trail.anchor import advance_anchor, read_anchor
from apps.support.operations.trail.chaining import chain_holds, extend_chain
from apps.support.storage.purging import purge


# Under the name that a queue may hold from an earlier release.
@periodic(15, name="apps.operations.tasks.take_pulse")
def note_scheduled_run() -> None:
    LastScheduledRun.objects.update_or_create(pk=1, defaults={"ran_at": timezone.now()})


@periodic(10)
def chain_trail() -> None:
    advance_anchor(extend_chain())


@periodic(6 * 3600)
def purge_files() -> None:
    # To a database that is not this store's own, such as an older copy, files in use would look abandoned.
    if (anchor := read_anchor()) and anchor.position and chain_holds(anchor):
        purge(timezone.now(), is_awaited)
