"""A year's figures beside those of earlier years, for the page and the API."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from apps.facilities.models import Region, Sector
from apps.ministry.review.lists.columns import origin_names
from apps.ministry.review.lists.figures import Breakdown, Group, YearFigures, percent_change

ROUNDING = "rounding"


@dataclass(frozen=True)
class Row:
    """`amounts` follows the order of the years. `percent` is the last year's change on the year just before it."""

    key: str
    label: str
    establishments: int
    amounts: list[Decimal | None]
    percent: Decimal | None


def label_of(breakdown: Breakdown, key: str, group: Group) -> str:
    labels: dict[str, dict] = {"sector": dict(Sector.choices), "region": dict(Region.choices), "origin": origin_names()}
    return str(group.name or labels[breakdown].get(key) or _("Not given"))


def rows_of(breakdown: Breakdown, years: list[YearFigures]) -> list[Row]:
    """Largest first in the last year, which is the one shown."""
    groups = {figures.year: figures.groups.get(breakdown, {}) for figures in years}
    latest, before = groups[years[-1].year], groups.get(years[-1].year - 1, {})
    rows = [
        Row(
            key,
            label_of(breakdown, key, group),
            latest[key].establishments if key in latest else 0,
            [own[key].co2e if key in own else None for own in groups.values()],
            percent_change(before[key].co2e, latest[key].co2e)
            if key in before and key in latest and key != ROUNDING
            else None,
        )
        for key, group in {key: group for own in groups.values() for key, group in own.items()}.items()
    ]
    return sorted(
        rows, key=lambda row: (row.key == ROUNDING, row.amounts[-1] is None, -(row.amounts[-1] or 0), row.label)
    )


def potentials_differ(years: list[YearFigures]) -> bool:
    gases = {gas for figures in years for gas in figures.potentials}
    return any(len({gwp for figures in years for gwp in figures.potentials.get(gas, ())}) > 1 for gas in gases)
