"""The worker adds up each year whose standings have moved, so that the page only reads."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

import msgspec

from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.campaign.upkeep import catch_up
from apps.ministry.review.lists.figures import Total, YearFigures, add_up
from apps.ministry.review.lists.inventory import HAS_FIGURES
from apps.ministry.review.lists.lines import Line, determined_lines, imported_lines
from apps.ministry.review.lists.models import StoredFigures, StoredLines
from apps.ministry.review.lists.stored_lines import lines_of, store_lines
from apps.ministry.review.models import StaleStanding, StoredStanding, YearTotals
from apps.protocols.engine.registry import GREENHOUSE_GASES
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
        values = {"text": msgspec.json.encode(added_up(year)).decode(), "drawn_from": source}
        StoredFigures.objects.update_or_create(year=year, defaults=values)


def added_up(year: int) -> YearFigures:
    return add_up(year, _with_lines(year), map(_total, _rows(year - 1)))


def redraw_figures(today: date) -> None:
    """From the frozen documents."""
    StoredLines.objects.all().delete()
    StoredFigures.objects.update(drawn_from="")
    draw_figures(today)


def _rows(year: int) -> list[Any]:
    """The stored standings: deriving a whole year's again, every half minute of a rush, would hold up the worker."""
    columns = ("establishment_id", "name", "sector", "region", "total_co2e", "determined", "version_id")
    imported = ("gases", "co2e_only", "biomass_co2")
    return list(StoredStanding.objects.filter(HAS_FIGURES, year=year).values_list(*columns, *imported, named=True))


def _total(row: Any) -> Total:
    origin = Origin.DETERMINED if row.determined else Origin.DECLARED if row.version_id else Origin.IMPORTED
    return Total(row.establishment_id, row.name, row.sector, row.region, row.total_co2e, origin.value)


def _with_lines(year: int) -> Iterator[tuple[Total, list[Line]]]:
    rows, edition = _rows(year), governing_edition(GREENHOUSE_GASES, year)
    declared = lines_of([row.version_id for row in rows if row.version_id])
    for row in rows:
        if row.determined:
            lines = determined_lines(row.total_co2e)
        elif row.version_id:
            lines = declared[row.version_id]
        else:
            lines = imported_lines(row.total_co2e, row.gases, row.co2e_only, row.biomass_co2, edition)
        yield _total(row), lines
