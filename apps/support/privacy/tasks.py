from django.utils import timezone

from apps.support.background.schedule import periodic
from apps.support.privacy.services.purging import purge


@periodic(3600)
def purge_personal_leftovers() -> None:
    purge(timezone.now())
