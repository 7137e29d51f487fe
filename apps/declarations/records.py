"""The greenhouse gas records of some establishments. Each table is read once, when it is first needed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar
from uuid import UUID

import msgspec
from django.db.models import F, QuerySet
from django.utils import timezone
from msgspec.structs import replace

from apps.declarations.filings import Filing, filings_of
from apps.declarations.imported import is_landfill, without_landfill_methane
from apps.declarations.models import Determination, Excuse, ImportedYear, Version
from apps.ministry.editions.governing import governing_editions
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.declaration import PastYear
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.result import whole_tonnes
from apps.support.database.compiled import compiled_together
from apps.support.database.reading_once import read_once

Row = TypeVar("Row", Determination, Excuse, ImportedYear)

TESTED_AGAINST_THRESHOLDS = (
    "total_co2e",
    "verification_co2e",
    "imported_electricity_co2e",
    "distributed_litres",
    "rest_of_enterprise_co2e",
)


class Declared(NamedTuple):
    """A version in force: its hash, and what its summary says of the year."""

    sha256: str
    figures: dict[str, Any]


class Records:
    """The tables are by establishment id, then by year."""

    def __init__(self, establishment_ids: Iterable[UUID]) -> None:
        self.establishment_ids = tuple(establishment_ids)
        self._for_duties: dict[UUID, list[PastYear]] = {}

    @cached_property
    def filings(self) -> dict[UUID, dict[int, Filing]]:
        found: dict[UUID, dict[int, Filing]] = defaultdict(dict)
        for filing in filings_of(self.establishment_ids, GREENHOUSE_GASES):
            found[filing.declaration.establishment_id][filing.declaration.year] = filing
        return found

    @cached_property
    def filings_by_declaration(self) -> dict[UUID, Filing]:
        return {filing.declaration.pk: filing for years in self.filings.values() for filing in years.values()}

    @cached_property
    def imported(self) -> dict[UUID, dict[int, ImportedYear]]:
        return _by_year(self._yearly_rows[0])

    def verification_figure(self, row: Any) -> int:
        """Of a row of `imported`, which also has its establishment's sector, code and name."""
        if row.year in self.editions and is_landfill(row.sector, row.naics_code, row.name):
            return without_landfill_methane(row.verification_co2e, row.gases, self.editions[row.year])
        return row.verification_co2e

    @cached_property
    def determinations(self) -> dict[UUID, dict[int, Determination]]:
        return _by_year(self._yearly_rows[1])

    @cached_property
    def excuses(self) -> dict[UUID, dict[int, Excuse]]:
        return _by_year(self._yearly_rows[2])

    @cached_property
    def declared(self) -> dict[UUID, dict[int, Declared]]:
        """Far less to read than `filings`, and all that a draft's pages need of earlier years."""
        found: dict[UUID, dict[int, Declared]] = defaultdict(dict)
        for establishment_id, year, *version in self._yearly_rows[3]:
            found[establishment_id][year] = Declared(*version)
        return found

    @cached_property
    def _yearly_rows(self) -> list[list[Any]]:
        return _yearly_rows_of(self.establishment_ids)

    @cached_property
    def editions(self) -> dict[int, Edition]:
        """For each year from the regulation's first to the next."""
        first = GREENHOUSE.editions.all()[0].first_year
        return governing_editions(GREENHOUSE_GASES, range(first, timezone.localdate().year + 2))

    def history(self, establishment_id: UUID) -> list[PastYear]:
        """In order of year: the Minister's quantity, or else the version in force, or else the imported totals."""
        years = {
            year: self._past(year, row.total_co2e, self.verification_figure(row), provisional=True)
            for year, row in self.imported[establishment_id].items()
        }
        for year, declared in self.declared[establishment_id].items():
            years[year] = msgspec.convert(declared.figures, PastYear)
        for year, determination in self.determinations[establishment_id].items():
            sources = years[year].sources if year in years else []
            years[year] = self._past(year, determination.co2e, determination.co2e, determined=True, sources=sources)
        return [years[year] for year in sorted(years)]

    def history_for_duties(self, establishment_id: UUID) -> list[PastYear]:
        if establishment_id not in self._for_duties:
            history, filings = self.history(establishment_id), self.filings[establishment_id]
            self._for_duties[establishment_id] = with_unaccepted_corrections(history, filings)
        return self._for_duties[establishment_id]

    def _past(self, year: int, total: int, verification: int, **details: Any) -> PastYear:
        limits = limits_of(self.editions[year]) if year in self.editions else {}
        return PastYear(report_year=year, total_co2e=total, verification_co2e=verification, **limits, **details)


@read_once
def _yearly_rows_of(establishment_ids: tuple[UUID, ...]) -> list[list[Any]]:
    return _read_yearly_rows(list(establishment_ids))


@compiled_together
def _read_yearly_rows(establishment_ids: list[UUID]) -> list[QuerySet[Any, Any]]:
    described = {name: F(f"establishment__{name}") for name in ("sector", "naics_code", "name")}
    # Of those that stand, the last is in force.
    standing = Version.objects.filter(
        declaration__establishment__in=establishment_ids,
        declaration__regime=GREENHOUSE_GASES,
        submission__isnull=False,
        submission__voiding=None,
    ).order_by("number")
    return [
        ImportedYear.objects.filter(establishment__in=establishment_ids).annotate(**described),
        Determination.objects.filter(establishment__in=establishment_ids, withdrawn_at=None),
        Excuse.objects.filter(establishment__in=establishment_ids),
        standing.values_list("declaration__establishment", "declaration__year", "document", "summary__year"),
    ]


def _by_year(rows: list[Row]) -> dict[UUID, dict[int, Row]]:
    found: dict[UUID, dict[int, Row]] = defaultdict(dict)
    for row in rows:
        found[row.establishment_id][row.year] = row
    return found


def with_unaccepted_corrections(history: list[PastYear], filings: Mapping[int, Filing]) -> list[PastYear]:
    """The figures that duties rest on: a correction starts a duty at once, but ends one only when it is accepted."""
    return [
        highest(past, map(figures_in, filings[past.report_year].since_acceptance))
        if past.report_year in filings and not past.determined
        else past
        for past in history
    ]


def figures_in(version: Version) -> PastYear:
    return msgspec.convert(version.summary["year"], PastYear)


def highest(past: PastYear, others: Iterable[PastYear]) -> PastYear:
    both = [past, *others]
    figures = {name: max(getattr(each, name) for each in both) for name in TESTED_AGAINST_THRESHOLDS}
    return replace(past, operations=sorted({name for each in both for name in each.operations}), **figures)


def limits_of(edition: Edition) -> dict[str, Any]:
    """What a `PastYear` keeps of its edition, since a later one may have other thresholds."""
    names = ("reporting_threshold", "verification_threshold", "years_below_threshold")
    return {name: whole_tonnes(edition.parameter(name)) for name in names}
