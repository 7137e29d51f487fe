"""Two versions side by side, of one year or of two, and a subject's figure over the years."""

from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.declarations.content import Content
from apps.declarations.models import Declaration, Version
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.matching import match_sources
from apps.protocols.greenhouse.result import CO2E
from apps.support.ui import charts

MOST_SOURCES_DRAWN = 6


@dataclass(frozen=True)
class Pair:
    label: object
    old: Decimal | None
    new: Decimal | None
    unit: str

    @property
    def difference(self) -> Decimal:
        return (self.new or Decimal(0)) - (self.old or Decimal(0))

    @property
    def percent(self) -> Decimal | None:
        return self.difference / abs(self.old) * 100 if self.old else None


def comparable_versions(declaration: Declaration) -> QuerySet[Version]:
    """Every submitted version of the same regime and subject, latest first."""
    versions = Version.objects.filter(declaration__in=_same_subject(declaration), submission__isnull=False)
    return versions.select_related("declaration", "submission__voiding").order_by("-declaration__year", "-number")


def figure_pairs(old: Content, new: Content) -> list[Pair]:
    before, after = (
        {(item.label, item.unit): item.value for item in content.result.figures() if isinstance(item.value, Decimal)}
        for content in (old, new)
    )
    return [Pair(key[0], before.get(key), after.get(key), key[1]) for key in after | before]


def source_pairs(old: Content, new: Content) -> list[Pair]:
    """The largest change first."""
    before, after = old.result.sources, new.result.sources
    matches = match_sources(before, after)
    pairs = [
        Pair(source.name, before[matches[index]].co2e if index in matches else None, source.co2e, CO2E)
        for index, source in enumerate(after)
    ]
    kept = set(matches.values())
    pairs += [Pair(source.name, source.co2e, None, CO2E) for index, source in enumerate(before) if index not in kept]
    return sorted((pair for pair in pairs if pair.old or pair.new), key=lambda pair: -abs(pair.difference))


def sources_chart(pairs: list[Pair]) -> charts.Chart | None:
    sides = _("%(name)s, before"), _("%(name)s, after")
    rows = [
        (side % {"name": pair.label}, amount or Decimal(0))
        for pair in pairs[:MOST_SOURCES_DRAWN]
        for side, amount in zip(sides, (pair.old, pair.new), strict=True)
    ]
    return charts.bars(_("The sources that changed most"), rows, unit=_("t CO₂e")) if rows else None


def years_chart(declaration: Declaration) -> charts.Chart | None:
    """For the regimes that have no imported or determined years."""
    declared = _same_subject(declaration).filter(period=declaration.period, in_force__main_figure__isnull=False)
    rows = list(declared.values_list("year", "in_force__main_figure", "in_force__main_unit"))
    series: dict[object, dict[int, Decimal]] = {
        _("Declared"): {year: figure for year, figure, _unit in rows if figure is not None}
    }
    return charts.columns(_("Result by year"), series, unit=unit_text(rows[0][2])) if len(rows) > 1 else None


def _same_subject(declaration: Declaration) -> QuerySet[Declaration]:
    return Declaration.objects.filter(
        establishment=declaration.establishment_id, regime=declaration.regime, subject=declaration.subject
    )
