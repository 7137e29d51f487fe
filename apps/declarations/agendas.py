"""What each establishment has to file, and where it stands, for the home page."""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache, partial
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.declarations.access import EDITORS, declarations_filed_by
from apps.declarations.history import histories
from apps.declarations.models import Declaration, Draft, Status
from apps.declarations.obligations import Obligation, obligation, years_to_watch
from apps.declarations.services.excuses import excused_years
from apps.declarations.voidings import with_voiding
from apps.facilities.models import Establishment
from apps.facilities.selectors import operators_of
from apps.ministry.editions.governing import governing_edition
from apps.protocols.declaration import PastYear
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import User
from apps.support.ui.dates import day_in_quebec

# Where nothing is known to be due, a voided filing may rightly never be replaced, so it does not stay for ever.
VOIDING_LISTED_FOR = timedelta(days=90)

# A declaration with the attributes that `started_declarations` adds.
AnnotatedDeclaration = Any


@dataclass(frozen=True)
class Due:
    owed: Obligation
    declaration: AnnotatedDeclaration | None
    overdue: bool
    excused: bool

    @property
    def is_pending(self) -> bool:
        return self.declaration is None or self.declaration.in_force_id is None or _is_open(self.declaration)


@dataclass(frozen=True)
class Agenda:
    """`dues` are years of greenhouse gases. `others` are the other declarations that need attention."""

    establishment: Establishment
    dues: list[Due]
    others: list[AnnotatedDeclaration]
    may_start: bool

    @property
    def is_settled(self) -> bool:
        return bool(self.dues) and not self.others and not any(due.is_pending for due in self.dues)


def started_declarations(declarations: QuerySet[Declaration]) -> QuerySet[AnnotatedDeclaration]:
    """Those with a draft or a submission, each with `has_draft` and what `with_voiding` adds."""
    known = with_voiding(declarations).annotate(has_draft=Exists(Draft.objects.filter(declaration=OuterRef("pk"))))
    return known.filter(Q(has_draft=True) | Q(in_force__isnull=False) | Q(voided_at__isnull=False))


def agendas_of(user: User, establishments: list[Establishment], now: datetime) -> list[Agenda]:
    """The overdue first, and those with nothing to file last."""
    history, today = histories(establishments), day_in_quebec(now)
    declarations = list(started_declarations(declarations_filed_by(user)).filter(establishment__in=establishments))
    excused = excused_years(establishment.pk for establishment in establishments)
    edited = set(operators_of(user, *EDITORS).values_list("pk", flat=True))
    edition_of = cache(partial(governing_edition, GREENHOUSE_GASES))
    agendas = []
    for establishment in establishments:
        own = [declaration for declaration in declarations if declaration.establishment_id == establishment.pk]
        dues = list(_dues(establishment, history[establishment.pk], own, today, edition_of, excused))
        listed = {due.declaration for due in dues}
        others = [item for item in own if item not in listed and (_is_open(item) or _is_newly_voided(item, now))]
        agendas.append(Agenda(establishment, dues, others, establishment.operator_id in edited))
    return sorted(agendas, key=lambda each: (not any(due.overdue for due in each.dues), not (each.dues or each.others)))


def _is_open(declaration: AnnotatedDeclaration) -> bool:
    return declaration.has_draft or declaration.status == Status.CORRECTION_REQUESTED


def _is_newly_voided(declaration: AnnotatedDeclaration, now: datetime) -> bool:
    return declaration.voided_at is not None and now - declaration.voided_at < VOIDING_LISTED_FOR


def _dues(
    establishment: Establishment,
    history: list[PastYear],
    declarations: list[AnnotatedDeclaration],
    today: date,
    edition_of: Callable[[int], Edition],
    excused: Container[tuple[UUID, int]],
) -> Iterator[Due]:
    by_year = {declaration.year: declaration for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    since, on_record = establishment.operated_since, {past.report_year for past in history}
    for year in years_to_watch(establishment, history, today):
        owed = obligation(establishment, year, history, edition_of(year))
        if (not since or since.year <= year) and (owed.report.applies or year == today.year - 1):
            overdue = owed.report.applies and year not in on_record and owed.due_on < today
            yield Due(owed, by_year.get(year), overdue, (establishment.pk, year) in excused)
