from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from apps.facilities.models import Establishment
from apps.ministry.review.lists.stored_figures import draw_figures
from apps.support.demo import (
    coal_units,
    contaminants,
    editions,
    establishments,
    organizations,
    privacy,
    review,
    verification,
)
from apps.support.demo.accounts import load_accounts
from apps.support.demo.dates import is_past_deadline
from apps.verification.models import Conclusion

# A landfill needs no verification.
CONCLUSIONS = {"smelter": Conclusion.POSITIVE, "paper_mill": Conclusion.POSITIVE, "cement_plant": Conclusion.NEGATIVE}
# Until 1 June, these have yet to find a verifier.
LAST_VERIFIED = dict.fromkeys(("refinery", "mine", "electricity_importer"), Conclusion.POSITIVE)
ACCEPTED = ("smelter", "paper_mill", "electricity_importer", "landfill")


@transaction.atomic
def load_demo(now: datetime) -> None:
    """The files are made once: what the demo's users do with them afterwards stands."""
    load_accounts()
    if Establishment.objects.exists():
        return
    small, plants = establishments.load_small_emitters(now), establishments.load_plants(now)
    for key, conclusion in (CONCLUSIONS | LAST_VERIFIED if is_past_deadline(now) else CONCLUSIONS).items():
        verification.verify(plants[key], min(plants[key].frozen_at + timedelta(days=10), now), conclusion)
    for version in [*small, *(plants[key] for key in ACCEPTED)]:
        review.accept(version.declaration, min(version.frozen_at + timedelta(days=120), now))
    for part in (verification, review, contaminants, coal_units, editions, organizations, privacy):
        part.load(now)
    for years_ago in (1, 2, 3):
        review.publish(timezone.localdate(now).year - years_ago, now)
    draw_figures(timezone.localdate(now))
