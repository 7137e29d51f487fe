from django.utils import timezone

from apps.support.background.schedule import periodic
from apps.support.operations.models import LastScheduledRun


# Under the name that a queue may hold from an earlier release.
@periodic(15, name="apps.operations.tasks.take_pulse")
def note_scheduled_run() -> None:
    LastScheduledRun.objects.update_or_create(pk=1, defaults={"ran_at": timezone.now()})
