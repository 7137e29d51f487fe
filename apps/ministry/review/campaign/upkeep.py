"""Keeping the standings and their totals current. One worker writes them at a time."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Count, Q, Sum

from apps.facilities.models import Establishment
from apps.ministry.review.campaign.lists import COUNTED
from apps.ministry.review.campaign.standings import compute_standings
from apps.ministry.review.models import StaleStanding, Standing, YearTotals
from apps.support.background.locks import Lock

AT_ONCE = 500
COLUMNS = [field.attname for field in Standing._meta.fields if not field.primary_key]


@transaction.atomic
def catch_up(today: date, *, wait: bool = True) -> None:
    """Without `wait`, it leaves the work to the sweep if another worker is at it, and keeps this one free to seal."""
    if not StaleStanding.objects.exists() or not Lock.STANDINGS.take(wait=wait):
        return
    # Marks are read before the data: a change that commits later leaves a mark for the next run.
    marks = dict(StaleStanding.objects.values_list("pk", "establishment"))
    everyone = None in marks.values()
    stale = Establishment.objects.all() if everyone else Establishment.objects.filter(pk__in=set(marks.values()))
    establishments, years = list(stale.select_related("operator__organization")), set[int]()
    for start in range(0, len(establishments), AT_ONCE):
        years |= _redraw(establishments[start : start + AT_ONCE], today)
    if everyone:
        years |= {today.year, *Standing.objects.values_list("year", flat=True).distinct()}
        years |= set(YearTotals.objects.values_list("year", flat=True))
    count_standings(years)
    if everyone:
        YearTotals.objects.update(rebuilt_on=today)
    StaleStanding.objects.filter(pk__in=list(marks)).delete()


def rebuild(today: date) -> None:
    StaleStanding.objects.create()
    catch_up(today)


def rebuild_once_a_day(today: date) -> None:
    """This opens a new year, and takes up any change that left no mark."""
    if not YearTotals.objects.filter(rebuilt_on=today).exists():
        rebuild(today)


def _redraw(establishments: list[Establishment], today: date) -> set[int]:
    """Writes only the rows that differ, and gives their years."""
    old = {_key(row): row for row in Standing.objects.filter(establishment__in=establishments)}
    new = {_key(row): row for row in compute_standings(establishments, today)}
    changed = {key for key in old.keys() | new.keys() if _values(old.get(key)) != _values(new.get(key))}
    Standing.objects.filter(pk__in=[old[key].pk for key in changed if key in old]).delete()
    Standing.objects.bulk_create([new[key] for key in changed if key in new], batch_size=1000)
    return {year for _, year in changed}


def _key(row: Standing) -> tuple[Any, int]:
    return row.establishment_id, row.year


def _values(row: Standing | None) -> list[Any]:
    return [getattr(row, column) for column in COLUMNS] if row else []


def count_standings(years: Iterable[int]) -> None:
    for year in years:
        standings = Standing.objects.filter(year=year)
        counts = standings.aggregate(**{f"n_{key}": Count("pk", filter=held) for key, held in COUNTED.items()})
        groups = (
            standings.filter(Q(accepted=True) | Q(imported=True))
            .values_list("imported", "sector", "region")
            .annotate(Count("pk"), Sum("total_co2e"))
        )
        values = {
            "counts": {key: counts[f"n_{key}"] for key in COUNTED},
            "groups": [[*group, int(tonnes)] for *group, tonnes in groups],
        }
        YearTotals.objects.update_or_create(year=year, defaults=values)
