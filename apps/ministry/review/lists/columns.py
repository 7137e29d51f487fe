"""A list's columns, each with its heading and how it is read. The first ones are the same in every list."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.common.tabular.writing import Written
from apps.declarations.models import Status
from apps.facilities.models import Region, Sector
from apps.standing.standing import Origin, Standing

Column = tuple[str, Callable[[Any], Written]]


def table_of(columns: Sequence[Column], entries: Iterable[Any]) -> Iterator[list[Written]]:
    """Each entry has a `standing`."""
    yield [*identity_headings(), *(heading for heading, _read in columns)]
    for entry in entries:
        yield [*identity_of(entry.standing), *(read(entry) for _heading, read in columns)]


def identity_headings() -> list[Written]:
    return [
        *(_("Year"), _("Identifier"), _("Establishment"), _("Operator"), _("Québec enterprise number (NEQ)")),
        *(_("NPRI number"), _("Sector"), _("Region")),
    ]


def identity_of(standing: Standing) -> list[Written]:
    place, operator = standing.establishment, standing.operator
    return [
        *(standing.year, str(place.pk), place.name, operator.name if operator else None),
        *(operator.neq if operator else None, place.npri_id),
        str(Sector(place.sector).label) if place.sector else None,
        str(Region(place.region).label) if place.region else None,
    ]


def origin_names() -> dict[str, str]:
    return {
        Origin.DECLARED: _("Declaration"),
        Origin.IMPORTED: _("Imported total"),
        Origin.DETERMINED: _("Determined by the Minister"),
    }


def origin_of(standing: Standing) -> str | None:
    return origin_names()[standing.figures.origin] if standing.figures else None


def status_of(standing: Standing) -> str:
    return str(Status(standing.status).label)
