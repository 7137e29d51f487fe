"""The verified emissions, for the carbon market."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.common.tabular.writing import Written
from apps.ministry.review.lists.columns import Column, origin_of, status_of, table_of
from apps.ministry.review.lists.lines import Line
from apps.ministry.review.lists.selecting import keys_where, standings_in_batches
from apps.ministry.review.lists.stored_lines import lines_of
from apps.protocols.greenhouse.result import FUEL_DISTRIBUTION, IMPORTED_ELECTRICITY, whole_tonnes
from apps.protocols.values import ZERO
from apps.standing.standing import Origin, Standing
from apps.support.ui.dates import day_in_quebec
from apps.verification.models import Conclusion, Report

COVERED = Q(must_verify=True)


@dataclass(frozen=True)
class MarketEntry:
    """An emitter that is covered, or presumed so because it must be verified. The last two are lines of their own."""

    standing: Standing
    imported_electricity_co2e: int | None
    distributed_fuel_co2e: int | None

    @property
    def coverage_is_recorded(self) -> bool:
        return self.standing.establishment.is_covered(self.standing.year)

    @property
    def verification_co2e(self) -> int | None:
        """An imported total was never declared, and has no place in the market."""
        figures = self.standing.figures
        return figures.verification_co2e if figures and figures.origin != Origin.IMPORTED else None

    @property
    def report(self) -> Report | None:
        return self.standing.verification.report if self.standing.verification else None

    @property
    def is_established(self) -> bool:
        """Determined by the Minister, or verified with an opinion that is not negative."""
        is_verified = self.report is not None and self.report.conclusion != Conclusion.NEGATIVE
        return self.standing.determination is not None or is_verified


def market_entries(years: Iterable[int], today: date) -> Iterator[MarketEntry]:
    for standings in standings_in_batches(keys_where(COVERED, years, today), today):
        yield from market_entries_of(standings)


def market_entries_of(standings: list[Standing]) -> list[MarketEntry]:
    versions = [standing.figures.version if standing.figures else None for standing in standings]
    declared = lines_of([version.pk for version in versions if version])
    lines = [declared[version.pk] if version else [] for version in versions]
    return [
        MarketEntry(standing, _apart(own, IMPORTED_ELECTRICITY), _apart(own, FUEL_DISTRIBUTION))
        for standing, own in zip(standings, lines, strict=True)
    ]


def market_table(entries: Iterable[MarketEntry]) -> Iterator[list[Written]]:
    coverage = {True: _("Recorded by the ministry"), False: _("Presumed from the duty of verification")}
    columns: list[Column] = [
        (_("Coverage"), lambda entry: coverage[entry.coverage_is_recorded]),
        (_("Origin"), lambda entry: origin_of(entry.standing)),
        (_("Verification figure (t CO₂e)"), lambda entry: entry.verification_co2e),
        (_("Imported electricity (t CO₂e)"), lambda entry: entry.imported_electricity_co2e),
        (_("Fuels distributed (t CO₂e)"), lambda entry: entry.distributed_fuel_co2e),
        (_("Verified or determined"), lambda entry: entry.is_established),
        (_("Verification"), lambda entry: (found := entry.standing.verification) and str(found.state.label)),
        (_("Opinion"), lambda entry: entry.report and entry.report.get_conclusion_display()),
        (_("Verification body"), lambda entry: entry.report and entry.report.mandate.body.name),
        (_("Report signed on"), lambda entry: entry.report and day_in_quebec(entry.report.signed_at)),
        (_("Version verified"), lambda entry: entry.report and entry.report.version.number),
        (_("Version in force"), lambda entry: (version := entry.standing.in_force) and version.number),
        (_("Edition"), lambda entry: (version := entry.standing.in_force) and version.edition),
        ("SHA-256", lambda entry: (version := entry.standing.in_force) and version.sha256),
        (_("Status"), lambda entry: status_of(entry.standing)),
        (_("Under correction"), lambda entry: entry.standing.under_correction),
        (_("Next step"), lambda entry: (step := entry.standing.next_step) and str(step.label)),
        (_("Determined on"), lambda entry: (found := entry.standing.determination) and found.determined_on),
        (_("Reasons for the determination"), lambda entry: (found := entry.standing.determination) and found.reasons),
    ]
    return table_of(columns, entries)


def _apart(lines: list[Line], category: str) -> int | None:
    amounts = [line.co2e for line in lines if line.apart == category]
    return whole_tonnes(sum(amounts, ZERO)) if amounts else None
