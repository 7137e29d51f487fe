from collections.abc import Collection

from django.db.models import Q
from django.utils import timezone

from apps.declarations.access import EDITORS
from apps.declarations.regimes import Regime
from apps.facilities.models import Establishment
from apps.facilities.selectors import operates, tenures_of
from apps.support.accounts.roles import Visitor


def years_to_start(user: Visitor, establishment: Establishment, regime: Regime) -> list[int]:
    """The years for which the user's operator files, and that have neither a draft nor a version in force."""
    begun = establishment.declarations.filter(Q(in_force__isnull=False) | Q(draft__isnull=False), regime=regime.key)
    return years_left(user, establishment, regime, set(begun.values_list("year", flat=True)))


def years_left(user: Visitor, establishment: Establishment, regime: Regime, taken: Collection[int]) -> list[int]:
    tenures = tenures_of(user, *EDITORS).filter(establishment=establishment) if establishment.operated_since else []
    spans, today = [(tenure.started_on, tenure.last_year) for tenure in tenures], timezone.localdate()
    if operates(user, establishment, *EDITORS):
        spans.append((establishment.operated_since, today.year))
    return [
        year
        for year in (regime.years_open(establishment, today) if spans else [])
        if year not in taken and any((start.year if start else year) <= year <= last for start, last in spans)
    ]
