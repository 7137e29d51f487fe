from datetime import datetime

from django.db import transaction

from apps.demo import establishments
from apps.demo.accounts import load_accounts
from apps.facilities.models import Establishment


@transaction.atomic
def load_demo(now: datetime) -> None:
    """The files are made once: what the demo's users do with them afterwards stands."""
    load_accounts()
    if Establishment.objects.exists():
        return
    establishments.load_small_emitters(now)
    establishments.load_plants(now)
