"""An establishment's greenhouse gas figures over the years: all that passes from one operator to the next."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

import msgspec
from msgspec.structs import replace

from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration, ImportedYear, Version
from apps.facilities.models import Establishment
from apps.facilities.selectors import operator_for
from apps.ministry.editions.governing import governing_editions
from apps.protocols.declaration import PastSource, PastYear
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.result import whole_tonnes
from apps.protocols.greenhouse.year_before import as_past

# The one source of a filing recorded from its totals, which says nothing of the real ones.
TOTALS_ONLY = "Totaux par gaz / Totals by gas"


def is_totals_only(sources: Iterable[SourceResult | PastSource]) -> bool:
    return any(source.name == TOTALS_ONLY for source in sources)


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
    """Only last year's sources are named, since only they bind this year's methods and are compared."""
    earlier = [past for past in histories([establishment])[establishment.pk] if past.report_year < year]
    return [
        replace(past, sources=_sources_in_force(establishment, past) if past.report_year == year - 1 else [])
        for past in earlier
    ]


def _sources_in_force(establishment: Establishment, past: PastYear) -> list[PastSource]:
    """A former operator's tonnes by source are not the present one's to see."""
    if not past.sources or is_totals_only(past.sources):
        return []
    if operator_for(establishment, past.report_year) != operator_for(establishment, past.report_year + 1):
        return past.sources
    key = {"establishment": establishment, "regime": GREENHOUSE_GASES, "year": past.report_year}
    version = Version.objects.get(pk__in=Declaration.objects.filter(**key).values("in_force"))
    return [as_past(source) for source in content_of_version(version).result.sources]


def covered_until(establishment: Establishment, year: int) -> int | None:
    return establishment.covered_until if establishment.is_covered(year) else None
