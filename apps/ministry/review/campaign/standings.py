"""Drawing standings from duties, declarations and imported totals, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any
from uuid import UUID

from apps.common.canonical import to_document
from apps.common.folding import fold
from apps.declarations.history import histories
from apps.declarations.models import Declaration, Excuse, ImportedYear, Status, Submission
from apps.declarations.obligations import obligation
from apps.facilities.models import Establishment, Tenure
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.models import Standing
from apps.ministry.review.report_years import first_year
from apps.protocols.declaration import PastYear
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.result import without_residue
from apps.verification.status import verification_statuses


def compute_standings(establishments: list[Establishment], today: date) -> Iterator[Standing]:
    """One for each year in which an establishment is expected, has a figure or was excused."""
    history, records = histories(establishments), _Records(establishments)
    edition_of = cache(lambda year: governing_edition(GREENHOUSE_GASES, year))
    earliest = first_year()
    for establishment in establishments:
        known = history[establishment.pk]
        for year in _years(establishment, known, earliest, today):
            key, owed = (establishment.pk, year), obligation(establishment, year, known, edition_of(year))
            declaration, excused = records.declarations.get(key), key in records.excused
            imported = None if declaration else records.imported.get(key)
            if not (owed.report.applies or declaration or imported or excused):
                continue
            missing = owed.report.applies and not declaration and not imported
            verification = (
                records.verifications[declaration.in_force_id] if declaration and declaration.in_force_id else None
            )
            unverified = verification is not None and verification.is_owed
            yield Standing(
                establishment=establishment,
                year=year,
                **_description(establishment, records.operator_name(establishment, year)),
                expected=owed.report.applies,
                why=to_document(owed.report.reason),
                provisional=owed.report.provisional,
                due_on=owed.due_on,
                verification_due_on=(verification and verification.due_on) or owed.verification_due_on,
                declaration=declaration,
                imported=imported is not None,
                missing=missing,
                filed_late=declaration is not None and owed.report.applies and declaration.pk in records.late,
                excused=excused,
                owes_verification=unverified or (missing and owed.verify.applies),
                unverified=unverified,
                accepted=declaration is not None and declaration.status == Status.ACCEPTED,
                **_figures(declaration, imported),
            )


class _Records:
    def __init__(self, establishments: list[Establishment]) -> None:
        own = {"establishment__in": establishments}
        in_force = Declaration.objects.filter(**own, regime=GREENHOUSE_GASES, in_force__isnull=False)
        declarations = list(in_force.select_related("in_force"))
        self.declarations = {(item.establishment_id, item.year): item for item in declarations}
        self.imported = {(item.establishment_id, item.year): item for item in ImportedYear.objects.filter(**own)}
        self.excused = set(Excuse.objects.filter(**own).values_list("establishment", "year"))
        self.verifications = verification_statuses(item.in_force for item in declarations if item.in_force)
        # A correction has no deadline: the first filing that still stands says whether the year was late.
        first_filings = Submission.objects.filter(
            version__declaration__in=in_force, version__corrects=None, voiding=None
        ).select_related("version")
        self.late = {item.version.declaration_id for item in first_filings.defer("version__summary") if item.is_late}
        self._tenures: dict[UUID, list[Tenure]] = defaultdict(list)
        for tenure in Tenure.objects.filter(**own).select_related("operator__organization"):
            self._tenures[tenure.establishment_id].append(tenure)

    def operator_name(self, establishment: Establishment, year: int) -> str:
        former = (tenure.operator for tenure in self._tenures[establishment.pk] if year <= tenure.last_year)
        operator = next(former, establishment.operator)
        return operator.name if operator else ""


def _years(establishment: Establishment, history: list[PastYear], earliest: int, today: date) -> range:
    starts = [past.report_year for past in history]
    starts += [establishment.covered_from] if establishment.covered_from else []
    starts += [establishment.closed_on.year] if establishment.closed_on else []
    return range(max(min(starts, default=today.year), earliest), today.year + 1)


def _description(establishment: Establishment, operator_name: str) -> dict[str, str]:
    copied = {name: getattr(establishment, name) for name in ("name", "city", "sector", "region")}
    searched = fold(f"{establishment.name} {operator_name} {establishment.city}")
    return copied | {"operator_name": operator_name, "searched": searched}


def _figures(declaration: Declaration | None, imported: ImportedYear | None) -> dict[str, Any]:
    if declaration and declaration.in_force:
        summary = declaration.in_force.summary
        return {
            "total_co2e": summary["year"]["total_co2e"],
            "gases": summary["gases"],
            "biomass_co2": without_residue(Decimal(summary["biomass_co2"])),
        }
    if imported:
        return {name: getattr(imported, name) for name in ("total_co2e", "gases", "co2e_only", "biomass_co2")}
    return {}
