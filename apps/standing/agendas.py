"""What an operator's people have to file and have verified, for their home page."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from apps.declarations.access import EDITORS
from apps.declarations.models import Status
from apps.declarations.own_files import AnnotatedDeclaration, OwnFiles
from apps.facilities.models import Establishment
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.standing.standing import Standing
from apps.support.ui.dates import day_in_quebec

# Where nothing is known to be due, a voided filing may rightly never be replaced, so it does not stay for ever.
VOIDING_LISTED_FOR = timedelta(days=90)


@dataclass(frozen=True)
class Due:
    standing: Standing
    declaration: AnnotatedDeclaration | None
    overdue: bool
    may_start: bool


@dataclass(frozen=True)
class Agenda:
    """`dues` are years of greenhouse gases. `others` are the other declarations that need attention."""

    establishment: Establishment
    dues: list[Due]
    others: list[AnnotatedDeclaration]


def agenda_of(
    files: OwnFiles,
    establishment: Establishment,
    standings: list[Standing],
    declarations: list[AnnotatedDeclaration],
    now: datetime,
) -> Agenda:
    """`standings` and `declarations` are the establishment's, of the years that the reader files for."""
    today = day_in_quebec(now)
    by_year = {declaration.year: declaration for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    dues = [
        Due(
            standing,
            by_year.get(standing.year),
            standing.is_overdue(today),
            files.files_for(establishment.pk, standing.year, *EDITORS),
        )
        for standing in reversed(standings)
        if _is_listed(standing, today) and (standing.year in by_year or not standing.is_after_closure)
    ]
    listed = {due.declaration for due in dues}
    others = [item for item in declarations if item not in listed and (_is_open(item) or _is_newly_voided(item, now))]
    return Agenda(establishment, dues, others)


def verifications_to_complete(standings: list[Standing]) -> list[Standing]:
    """Soonest first."""
    unfinished = [
        standing
        for standing in standings
        if standing.unverified
        or standing.engagement.waiting
        or (standing.engagement.mandate and not standing.engagement.is_reported)
    ]
    return sorted(unfinished, key=lambda standing: standing.verification_due_on if standing.unverified else date.max)


def _is_listed(standing: Standing, today: date) -> bool:
    """Last year, each earlier year that was missed, and this year after a closure."""
    if standing.year == today.year:
        closed_on = standing.establishment.closed_on
        return closed_on is not None and closed_on.year == today.year and standing.owed.report.applies
    return standing.year == today.year - 1 or standing.missing


def _is_open(declaration: AnnotatedDeclaration) -> bool:
    return declaration.has_draft or declaration.status == Status.CORRECTION_REQUESTED


def _is_newly_voided(declaration: AnnotatedDeclaration, now: datetime) -> bool:
    return declaration.voided_at is not None and now - declaration.voided_at < VOIDING_LISTED_FOR
