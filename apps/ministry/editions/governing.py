"""The edition that governs a year: of those that cover it, the last to be published, or else the one that ships."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import QuerySet

from apps.ministry.editions.models import Confirmation, State, StoredEdition
from apps.protocols.editions.files import shipped_editions
from apps.protocols.engine.edition import Edition
from apps.protocols.regimes import calculator_for
from apps.support.database.compiled import compiled_together
from apps.support.database.reading_once import read_once


class _Published(NamedTuple):
    id: str
    sha256: str
    first_year: int
    last_year: int | None
    electable_years: list[int]

    def covers(self, year: int) -> bool:
        return self.first_year <= year <= (self.last_year or year)


class _Stored(NamedTuple):
    published: list[tuple[Any, ...]]
    confirmed: list[tuple[str, int]]


def governing_edition(regime: str, year: int, elected: str | None = None) -> Edition:
    """Raises `TextError` for a year that no edition covers."""
    editions, published = calculator_for(regime).editions, _published(regime)
    if chosen := next((row for row in published if row.id == elected), None):
        if year in chosen.electable_years:
            return _edition(chosen.sha256)
        # To name an edition of the year itself is no election.
        elected = None if chosen.covers(year) else elected
    shipped = editions.for_year(year, elected)
    latest = next((row for row in published if row.covers(year)), None)
    return _edition(latest.sha256) if latest and not (elected and year in shipped.electable_years) else shipped


def governing_editions(regime: str, years: Iterable[int]) -> dict[int, Edition]:
    """For several years, in one query."""
    shipped, published = calculator_for(regime).editions.all(), _published(regime)
    found = {}
    for year in years:
        if latest := next((row for row in published if row.covers(year)), None):
            found[year] = _edition(latest.sha256)
        elif started := [edition for edition in shipped if edition.first_year <= year]:
            found[year] = started[-1]
    return found


def electable_editions(regime: str, year: int) -> list[Edition]:
    shipped = [edition for edition in calculator_for(regime).editions.all() if year in edition.electable_years]
    return shipped + [_edition(row.sha256) for row in reversed(_published(regime)) if year in row.electable_years]


def is_confirmed(edition: Edition, year: int) -> bool:
    """Whether the ministry has said that this edition holds every amendment in force for the year."""
    return (edition.id, year) in _read().confirmed


def published_editions() -> list[Edition]:
    """Oldest first."""
    rows = StoredEdition.objects.filter(state=State.PUBLISHED).order_by("rank")
    return [_edition(digest) for digest in rows.values_list("sha256", flat=True)]


def find_edition(edition_id: str) -> Edition | None:
    """One that ships or is published."""
    if shipped := shipped_editions().get(edition_id):
        return shipped
    published = (_Published(*row) for _regime, *row in _read().published)
    return next((_edition(row.sha256) for row in published if row.id == edition_id), None)


def base_of(stored: StoredEdition) -> Edition:
    base = find_edition(stored.base)
    assert base is not None
    return base


def _published(regime: str) -> list[_Published]:
    """Latest first."""
    return [_Published(*row) for own, *row in _read().published if own == regime]


@read_once
def _read() -> _Stored:
    return _Stored(*_published_and_confirmed())


@compiled_together
def _published_and_confirmed() -> list[QuerySet[Any, Any]]:
    published = StoredEdition.objects.filter(state=State.PUBLISHED).order_by("-rank")
    confirmed = Confirmation.objects.filter(withdrawn_at__isnull=True)
    return [published.values_list("regime", *_Published._fields), confirmed.values_list("edition", "year")]


@lru_cache(maxsize=128)
def _edition(digest: str) -> Edition:
    return StoredEdition.objects.get(sha256=digest, state=State.PUBLISHED).edition
