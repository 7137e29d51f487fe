from django.utils import timezone

from apps.background.schedule import periodic
from apps.operations.models import Pulse


@periodic(15)
def take_pulse() -> None:
    Pulse.objects.update_or_create(pk=1, defaults={"felt_at": timezone.now()})
