"""The standing as a function of an establishment's whole record. It writes nothing, and reads no stored copy."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from uuid import UUID

from apps.common.text import Text
from apps.declarations.filings import Filing, open_questions_of
from apps.declarations.models import Question, Version
from apps.declarations.obligations import obligation
from apps.declarations.records import with_unaccepted_corrections
from apps.facilities.models import Establishment, Operator, Tenure
from apps.protocols.declaration import PastYear
from apps.protocols.greenhouse.result import without_residue
from apps.standing.standing import Figures, Origin, Standing
from apps.verification.records import VerificationRecords
from apps.verification.status import status_in

UNTIL_ACCEPTED = Text(
    "Emissions for {year} reached the threshold before a correction that is not yet accepted.",
    "Les émissions de {year} atteignaient le seuil avant une correction qui n’est pas encore acceptée.",
)


class WholeRecords(VerificationRecords):
    @cached_property
    def open_questions(self) -> dict[UUID, list[Question]]:
        return open_questions_of(list(self.filings_by_declaration))

    @cached_property
    def tenures(self) -> dict[UUID, list[Tenure]]:
        found: dict[UUID, list[Tenure]] = defaultdict(list)
        tenures = Tenure.objects.filter(establishment__in=self.establishment_ids)
        for tenure in tenures.select_related("operator__organization"):
            found[tenure.establishment_id].append(tenure)
        return found

    def operator_for(self, establishment: Establishment, year: int) -> Operator | None:
        tenures = self.tenures[establishment.pk] if establishment.operated_since else []
        return next((tenure.operator for tenure in tenures if year <= tenure.last_year), establishment.operator)


def standings_of(
    establishments: Iterable[Establishment], today: date, years: Container[int] | None = None
) -> list[Standing]:
    """For each year from the first on record, or last year, to this one, or those of them in `years`."""
    listed = list(establishments)
    return standings_in(WholeRecords([establishment.pk for establishment in listed]), listed, today, years)


def standings_in(
    records: WholeRecords, establishments: list[Establishment], today: date, years: Container[int] | None = None
) -> list[Standing]:
    return [
        standing_in(records, establishment, year, today)
        for establishment in establishments
        for year in _years(records, establishment, today)
        if years is None or year in years
    ]


def standing_of(establishment: Establishment, year: int, today: date) -> Standing:
    return standing_in(WholeRecords([establishment.pk]), establishment, year, today)


def standing_in(records: WholeRecords, establishment: Establishment, year: int, today: date) -> Standing:
    key = establishment.pk
    history, filing = records.history_for_duties(key), records.filings[key].get(year)
    determined, imported = _determined(records, key, year), _imported(records, key, year)
    standing = Standing(
        establishment=establishment,
        year=year,
        operator=records.operator_for(establishment, year),
        owed=obligation(establishment, year, history, records.editions[year]),
        excuse=records.excuses[key].get(year),
        determination=records.determinations[key].get(year),
        figures=determined or imported,
        published=determined or imported,
        imported=imported is not None,
    )
    if filing is None:
        return standing
    stage = filing.stage(records.open_questions[filing.declaration.pk])
    standing = replace(standing, stage=stage, engagement=records.engagement(filing))
    if filing.in_force is None:
        return standing
    reporting_ended, verification_ended = _duties_ended(records, filing, history, today)
    owed = standing.owed
    if year in reporting_ended:
        owed = replace(owed, report=replace(owed.report, reason=UNTIL_ACCEPTED.format(year=year)))
    return replace(
        standing,
        owed=owed,
        figures=determined or _declared(records, filing, filing.in_force),
        published=determined or (_declared(records, filing, filing.accepted) if filing.accepted else imported),
        imported=False,
        declaration=filing.declaration,
        in_force=filing.in_force,
        accepted=filing.accepted,
        initial=filing.lineage[-1],
        status=filing.status,
        verification=status_in(records, filing.in_force),
        reporting_ended=reporting_ended,
        verification_ended=verification_ended,
    )


def _years(records: WholeRecords, establishment: Establishment, today: date) -> range:
    tables = (records.filings, records.imported, records.determinations, records.excuses)
    starts = [today.year - 1, *(year for table in tables for year in table[establishment.pk])]
    starts += [period.first_year_concerned for period in establishment.market_periods]
    starts += [establishment.closed_on.year] if establishment.closed_on else []
    return range(max(min(starts), min(records.editions)), today.year + 1)


def _duties_ended(
    records: WholeRecords, filing: Filing, history: list[PastYear], today: date
) -> tuple[list[int], list[int]]:
    if len(filing.since_acceptance) == 1:
        return [], []
    establishment, corrected = filing.declaration.establishment, filing.declaration.year
    others = {year: each for year, each in records.filings[establishment.pk].items() if year != corrected}
    once_accepted = with_unaccepted_corrections(records.history(establishment.pk), others)
    editions = {year: records.editions[year] for year in range(corrected, max(today.year, corrected + 1) + 1)}
    duties = [
        (obligation(establishment, year, history, edition), obligation(establishment, year, once_accepted, edition))
        for year, edition in editions.items()
    ]
    return (
        [now.year for now, then in duties if now.report.applies and not then.report.applies],
        # The corrected year's own verification follows section 6.7.
        [now.year for now, then in duties[1:] if now.verify.applies and not then.verify.applies],
    )


def _declared(records: WholeRecords, filing: Filing, version: Version) -> Figures:
    summary = version.summary
    return Figures(
        Origin.DECLARED,
        summary["year"]["total_co2e"],
        summary["year"]["verification_co2e"],
        version.edition,
        gases=summary["gases"],
        biomass_co2=without_residue(Decimal(summary["biomass_co2"])),
        version=version,
        opinion=records.opinion(filing, version),
    )


def _imported(records: WholeRecords, establishment_id: UUID, year: int) -> Figures | None:
    if (row := records.imported[establishment_id].get(year)) is None:
        return None
    verification, edition = records.verification_figure(row), records.editions[year].id
    return Figures(Origin.IMPORTED, row.total_co2e, verification, edition, row.gases, row.co2e_only, row.biomass_co2)


def _determined(records: WholeRecords, establishment_id: UUID, year: int) -> Figures | None:
    row = records.determinations[establishment_id].get(year)
    return Figures(Origin.DETERMINED, row.co2e, row.co2e, records.editions[year].id) if row else None
