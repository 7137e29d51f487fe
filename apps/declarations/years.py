from django.db.models import Q
from django.utils import timezone

from apps.declarations.access import EDITORS
from apps.declarations.regimes import Regime
from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_operated_by, tenures_of
from apps.support.accounts.models import User


def years_to_start(user: User, establishment: Establishment, regime: Regime) -> list[int]:
    """The years for which the user's operator files, and that have neither a draft nor a version in force."""
    begun = establishment.declarations.filter(Q(in_force__isnull=False) | Q(draft__isnull=False), regime=regime.key)
    taken = set(begun.values_list("year", flat=True))
    spans = [
        (tenure.started_on, tenure.last_year)
        for tenure in tenures_of(user, *EDITORS).filter(establishment=establishment)
    ]
    today = timezone.localdate()
    if establishments_operated_by(user, *EDITORS).filter(pk=establishment.pk).exists():
        spans.append((establishment.operated_since, today.year))
    return [
        year
        for year in regime.years_open(establishment, today)
        if year not in taken and any((start.year if start else year) <= year <= last for start, last in spans)
    ]
