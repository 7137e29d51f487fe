"""An establishment's greenhouse gas figures over the years: all that passes from one operator to the next."""

from collections.abc import Iterable
from functools import lru_cache

from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.declarations.content import frozen_content
from apps.declarations.records import Records
from apps.facilities.models import Establishment
from apps.facilities.selectors import operator_for
from apps.protocols.declaration import PastSource, PastUnit, PastYear
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.year_before import as_past
from apps.support.ui import charts

# The one source of a filing recorded from its totals, which says nothing of the real ones.
TOTALS_ONLY = "Totaux par gaz / Totals by gas"


def is_totals_only(sources: Iterable[SourceResult | PastSource]) -> bool:
    return any(source.name == TOTALS_ONLY for source in sources)


def history_before(establishment: Establishment, year: int) -> list[PastYear]:
    """Only last year's sources are named, since only they bind this year's methods and are compared."""
    records = Records([establishment.pk])
    return [
        replace(
            past,
            sources=_sources_in_force(records, establishment, past) if past.report_year == year - 1 else [],
            reference_units=_own_units(establishment, past, year),
        )
        for past in records.history(establishment.pk)
        if past.report_year < year
    ]


def _own_units(establishment: Establishment, past: PastYear, year: int) -> list[PastUnit]:
    """A former operator's production is not the present one's to see."""
    is_own = past.reference_units and operator_for(establishment, past.report_year) == operator_for(establishment, year)
    return past.reference_units if is_own else []


def _sources_in_force(records: Records, establishment: Establishment, past: PastYear) -> list[PastSource]:
    """A former operator's tonnes by source are not the present one's to see."""
    if not past.sources or is_totals_only(past.sources):
        return []
    if operator_for(establishment, past.report_year) != operator_for(establishment, past.report_year + 1):
        return past.sources
    return list(_frozen_sources(records.declared[establishment.pk][past.report_year].sha256))


@lru_cache(maxsize=2048)
def _frozen_sources(digest: str) -> tuple[PastSource, ...]:
    """Every page of a draft needs these, and they are small: far more are kept than of whole frozen documents."""
    return tuple(as_past(source) for source in frozen_content(digest).result.sources)


def years_chart(title: str, history: list[PastYear]) -> charts.Chart | None:
    series: dict[object, dict[int, int]] = {}
    for past in history:
        origin = (
            _("Determined by the Minister") if past.determined else _("Imported") if past.provisional else _("Declared")
        )
        series.setdefault(origin, {})[past.report_year] = past.total_co2e
    return charts.columns(title, series, unit=_("t CO₂e")) if len(history) > 1 else None
