"""The stored standings say who is on a list; what the list says of each is derived from the record as it is now."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from uuid import UUID

from django.db.models import Q, QuerySet

from apps.facilities.models import Establishment
from apps.ministry.review.campaign.upkeep import AT_ONCE, catch_up
from apps.ministry.review.models import StoredStanding
from apps.standing.derive import standings_of
from apps.standing.standing import Standing

Key = tuple[UUID, int]


def keys_where(condition: Q, years: Iterable[int], today: date) -> QuerySet[StoredStanding, Key]:
    """By establishment's name, then by year. A change that the worker has not counted yet is counted first."""
    catch_up(today)
    stored = StoredStanding.objects.filter(condition, year__in=list(years))
    return stored.order_by("name", "establishment_id", "year").values_list("establishment_id", "year")


def standings_in_batches(keys: Iterable[Key], today: date) -> Iterator[list[Standing]]:
    listed = list(keys)
    for start in range(0, len(listed), AT_ONCE):
        yield standings_at(listed[start : start + AT_ONCE], today)


def standings_at(keys: Sequence[Key], today: date) -> list[Standing]:
    establishments = Establishment.objects.filter(pk__in={pk for pk, _year in keys})
    derived = standings_of(
        list(establishments.select_related("operator__organization")), today, {year for _pk, year in keys}
    )
    found = {(standing.establishment.pk, standing.year): standing for standing in derived}
    return [found[key] for key in keys if key in found]
