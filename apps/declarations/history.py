"""An establishment's greenhouse gas figures over the years: all that passes from one operator to the next."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

import msgspec

from apps.declarations.models import Declaration, ImportedYear
from apps.editions.governing import governing_editions
from apps.facilities.models import Establishment
from apps.protocols.declaration import PastYear
from apps.protocols.editions.model import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.result import whole_tonnes


def limits_of(edition: Edition) -> dict[str, Any]:
    """What a `PastYear` keeps of its edition, since a later one may have other thresholds."""
    names = ("reporting_threshold", "verification_threshold", "years_below_threshold")
    return {name: whole_tonnes(edition.parameter(name)) for name in names}


def histories(establishments: Iterable[Establishment]) -> dict[UUID, list[PastYear]]:
    """For each establishment, in order of year: the version in force, or else the imported totals."""
    ids = [establishment.pk for establishment in establishments]
    years: dict[UUID, dict[int, PastYear]] = defaultdict(dict)
    imported = list(
        ImportedYear.objects.filter(establishment__in=ids).values_list(
            "establishment", "year", "total_co2e", "verification_co2e"
        )
    )
    editions = governing_editions(GREENHOUSE_GASES, {year for _, year, _, _ in imported})
    limits = {year: limits_of(edition) for year, edition in editions.items()}
    for owner, year, total, verification in imported:
        years[owner][year] = PastYear(
            report_year=year, total_co2e=total, verification_co2e=verification, provisional=True, **limits.get(year, {})
        )
    declared = Declaration.objects.filter(establishment__in=ids, regime=GREENHOUSE_GASES, in_force__isnull=False)
    for owner, year, summary in declared.values_list("establishment", "year", "in_force__summary"):
        years[owner][year] = msgspec.convert(summary["year"], PastYear)
    return {owner: [past for _, past in sorted(years[owner].items())] for owner in ids}


def history_before(establishment: Establishment, year: int) -> list[PastYear]:
    """Only last year's sources are named, since only they bind this year's methods."""
    earlier = [past for past in histories([establishment])[establishment.pk] if past.report_year < year]
    return [past if past.report_year == year - 1 else msgspec.structs.replace(past, sources=[]) for past in earlier]


def covered_until(establishment: Establishment, year: int) -> int | None:
    return establishment.covered_until if establishment.is_covered(year) else None
