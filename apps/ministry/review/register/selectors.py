"""What the public may read, for the register's pages and for the API: totals by gas, and nothing else."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from apps.common.tabular.writing import Written
from apps.facilities.models import Region, Sector
from apps.ministry.review.campaign.lists import matching
from apps.ministry.review.models import Publication, StoredStanding, YearTotals
from apps.ministry.review.register.rounding import Rounded
from apps.protocols.greenhouse.gases import in_schedule_order
from apps.standing.standing import Origin
from apps.verification.models import Conclusion

PUBLIC = (
    *("establishment_id", "year", "name", "operator_name", "city", "sector", "region"),
    *("published_origin", "published_co2e", "published_edition", "published_opinion", "under_correction"),
    *("gases", "co2e_only", "biomass_co2"),
)


@dataclass(frozen=True)
class Group:
    key: str
    label: str
    establishments: int
    total_co2e: int


@dataclass(frozen=True)
class Totals:
    establishments: int
    imported: int
    determined: int
    total_co2e: int
    by_sector: list[Group]
    by_region: list[Group]


def entries(publication: Publication, words: str = "", sector: str = "", region: str = "") -> QuerySet[StoredStanding]:
    """The largest emitter first."""
    rows = StoredStanding.objects.filter(_shown(publication)).only(*PUBLIC)
    rows = rows.filter(**{name: value for name, value in {"sector": sector, "region": region}.items() if value})
    return matching(rows, words).order_by("-published_co2e", "establishment_id")


def years_of(establishment_id: UUID) -> QuerySet[StoredStanding]:
    """An establishment's published years, latest first."""
    shown = Q(pk__in=[])
    for publication in Publication.objects.all():
        shown |= _shown(publication)
    return StoredStanding.objects.filter(shown, establishment=establishment_id).only(*PUBLIC).order_by("-year")


def totals_of(publication: Publication) -> Totals:
    stored = YearTotals.objects.filter(year=publication.year).values_list("groups", flat=True).first() or []
    groups = [group for group in stored if publication.shows_imported or group[0] != Origin.IMPORTED]
    return Totals(
        establishments=sum(count for *_keys, count, _tonnes in groups),
        imported=sum(count for origin, *_keys, count, _tonnes in groups if origin == Origin.IMPORTED),
        determined=sum(count for origin, *_keys, count, _tonnes in groups if origin == Origin.DETERMINED),
        total_co2e=sum(tonnes for *_keys, tonnes in groups),
        by_sector=_grouped([(sector, *sums) for _origin, sector, _region, *sums in groups], dict(Sector.choices)),
        by_region=_grouped([(region, *sums) for _origin, _sector, region, *sums in groups], dict(Region.choices)),
    )


def gases_in(rows: list[StoredStanding]) -> tuple[list[str], list[str]]:
    """The gases given in tonnes, and the families given only in CO₂ equivalent."""
    return (
        in_schedule_order({gas for row in rows for gas in row.gases}),
        sorted({family for row in rows for family in row.co2e_only}),
    )


def export_rows(selected: QuerySet[StoredStanding]) -> Iterator[list[Written]]:
    rows = list(selected)
    gases, families = gases_in(rows)
    yield [
        *(_("Year"), _("Identifier"), _("Establishment"), _("Operator"), _("Municipality"), _("Region"), _("Sector")),
        *(_("Origin"), _("Total (t CO₂e)"), f"{_('CO₂ from biomass')} (t)"),
        *(f"{gas} (t)" for gas in gases),
        *(f"{family} ({_('t CO₂e')})" for family in families),
        *(_("Edition"), *(_("Warming potential of %(gas)s") % {"gas": gas} for gas in gases)),
        *(_("Under correction"), _("Opinion")),
    ]
    rounded, opinions = Rounded(), {key: str(label) for key, label in Conclusion.choices}
    sectors, regions = ({key: str(label) for key, label in kind.choices} for kind in (Sector, Region))
    for row in rows:
        yield [
            *(row.year, str(row.establishment_id), row.name, row.operator_name, row.city),
            *(regions.get(row.region), sectors.get(row.sector), row.get_published_origin_display(), row.published_co2e),
            *(rounded.biomass(row), *rounded.in_columns(row, gases, families)),
            *(row.published_edition, *map(rounded.potentials(row).get, gases)),
            *(row.under_correction, opinions.get(row.published_opinion)),
        ]


def _shown(publication: Publication) -> Q:
    origins = [origin for origin in Origin if publication.shows_imported or origin != Origin.IMPORTED]
    return Q(year=publication.year, published_origin__in=origins)


def _grouped(rows: list[tuple], labels: dict) -> list[Group]:
    counts, tonnes = Counter[str](), Counter[str]()
    for key, count, amount in rows:
        counts[key] += count
        tonnes[key] += amount
    return [Group(key, str(labels.get(key, _("Not given"))), counts[key], total) for key, total in tonnes.most_common()]
