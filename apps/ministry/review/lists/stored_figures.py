"""The worker adds up each year whose standings have moved, so that the page only reads."""

from collections.abc import Iterable
from datetime import date
from uuid import UUID

import msgspec

from apps.ministry.review.campaign.upkeep import catch_up
from apps.ministry.review.lists.figures import Total, YearFigures, add_up
from apps.ministry.review.lists.inventory import HAS_FIGURES, inventories
from apps.ministry.review.lists.models import StoredFigures, StoredLines
from apps.ministry.review.lists.stored_lines import store_lines
from apps.ministry.review.models import StaleStanding, StoredStanding, YearTotals
from apps.standing.standing import Origin

_DECODER = msgspec.json.Decoder(YearFigures)


def figures_of(years: Iterable[int]) -> dict[int, YearFigures]:
    """In order of year. One that has no figure, or is not added up yet, is absent."""
    stored = StoredFigures.objects.filter(year__in=list(years)).order_by("year").values_list("text", flat=True)
    return {figures.year: figures for figures in map(_DECODER.decode, stored) if figures.establishments}


def stale_years() -> dict[int, str]:
    """Each with what it would now be drawn from. Latest first."""
    counted = dict(YearTotals.objects.order_by("-year").values_list("year", "counted_at"))
    drawn = dict(StoredFigures.objects.values_list("year", "drawn_from"))
    now = {year: f"{at} {counted.get(year - 1)}" for year, at in counted.items()}
    return {year: source for year, source in now.items() if drawn.get(year) != source}


def is_being_counted(year: int) -> bool:
    return year in stale_years() or StaleStanding.objects.exists()


def draw_figures(today: date, most_versions: int | None = None) -> None:
    """With `most_versions`, it opens no more frozen documents than that, and leaves the rest to the next run."""
    catch_up(today)
    # Read before the data: a change that commits later leaves the year stale.
    for year, source in stale_years().items():
        if most_versions is not None:
            in_force = StoredStanding.objects.filter(year=year, version__isnull=False)
            unopened = list(
                in_force.exclude(version__in=StoredLines.objects.values("pk")).values_list("version", flat=True)
            )
            store_lines(unopened[:most_versions])
            if (most_versions := most_versions - len(unopened)) < 0:
                return
        figures = add_up(year, inventories([year], today), _totals_of(year - 1))
        values = {"text": msgspec.json.encode(figures).decode(), "drawn_from": source}
        StoredFigures.objects.update_or_create(year=year, defaults=values)


def _totals_of(year: int) -> dict[UUID, Total]:
    rows = StoredStanding.objects.filter(HAS_FIGURES, year=year)
    return {
        pk: Total(
            name, co2e, (Origin.DETERMINED if determined else Origin.DECLARED if filed else Origin.IMPORTED).value
        )
        for pk, name, co2e, determined, filed in rows.values_list(
            "establishment", "name", "total_co2e", "determined", "version"
        )
    }
