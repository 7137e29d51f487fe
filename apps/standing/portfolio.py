"""All of a person's establishments side by side, in a number of queries that does not grow with theirs."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from uuid import UUID

from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.declarations.models import Question
from apps.declarations.own_files import AnnotatedDeclaration, OwnFiles, own_files
from apps.facilities.models import Establishment, Tenure
from apps.facilities.selectors import operates
from apps.signature_requests.selectors import own_requests
from apps.standing.agendas import Agenda, Due, agenda_of
from apps.standing.derive import WholeRecords, standings_in
from apps.standing.next_acts import NextAct, next_acts
from apps.standing.standing import Figures, Standing
from apps.support.ui.dates import day_in_quebec


def percent_change(before: int | None, after: int | None) -> Decimal | None:
    return Decimal(after - before) * 100 / before if before and after is not None else None


@dataclass(frozen=True)
class Row:
    establishment: Establishment
    # For a former operator, its own copy of the description.
    described: Establishment | Tenure
    # Of the last year that is over. `due` is None if another operator files for it, or if it follows the closure.
    year: int
    due: Due | None
    is_closed: bool
    acts: list[NextAct]
    figures: dict[int, Figures]

    @property
    def is_former(self) -> bool:
        return isinstance(self.described, Tenure)

    @property
    def latest(self) -> Figures | None:
        return self.figures.get(self.year)

    @property
    def previous(self) -> Figures | None:
        return self.figures.get(self.year - 1)

    @property
    def change(self) -> Decimal | None:
        return (
            percent_change(self.previous.total_co2e, self.latest.total_co2e) if self.previous and self.latest else None
        )

    @property
    def state(self) -> tuple[str, str]:
        """A label and its tone."""
        if self.due is None:
            return pgettext("establishment", "Closed") if self.is_closed else _("Another operator’s year"), "neutral"
        standing, declaration = self.due.standing, self.due.declaration
        if standing.declaration:
            return standing.declaration.get_status_display(), standing.declaration.tone
        if self.due.overdue:
            return (_("Lateness excused"), "warning") if standing.excuse else (_("Overdue"), "danger")
        if declaration:
            return (_("In progress"), "info") if declaration.has_draft else (_("Voided"), "danger")
        if standing.imported:
            return _("Imported total"), "neutral"
        return (_("Not started"), "warning") if standing.missing else (_("No known duty"), "neutral")


@dataclass(frozen=True)
class Totals:
    previous: int | None
    latest: int | None
    # Of the establishments that have both years, so that one not yet filed does not pass for a fall.
    change: Decimal | None
    compared: int
    with_latest: int


class OwnRecords(WholeRecords):
    """Takes from `files` what the other panels of the home page have read."""

    def __init__(self, files: OwnFiles) -> None:
        super().__init__(list(files.establishments))
        questions: dict[UUID, list[Question]] = defaultdict(list)
        for question in files.open_questions:
            if question.body_id is None:
                questions[question.declaration_id].append(question)
        self.tenures, self.open_questions = files.tenures, questions


class Portfolio:
    def __init__(self, request: HttpRequest, now: datetime) -> None:
        self.request, self.files, self.now = request, own_files(request), now
        self.today = day_in_quebec(now)
        self.year = self.today.year - 1

    @cached_property
    def own_standings(self) -> dict[UUID, list[Standing]]:
        """Those of the years that the user files for."""
        return {
            key: [standing for standing in standings if self.files.files_for(key, standing.year)]
            for key, standings in self._standings.items()
        }

    @cached_property
    def agendas(self) -> list[Agenda]:
        """Of each establishment that the user operates, and of each former one that still has something to file."""
        started: dict[UUID, list[AnnotatedDeclaration]] = defaultdict(list)
        for declaration in self.files.declarations:
            started[declaration.establishment_id].append(declaration)
        agendas = [
            agenda_of(self.files, establishment, self.own_standings[key], started[key], self.now)
            for key, establishment in self.files.establishments.items()
        ]
        return [each for each in agendas if each.dues or each.others or operates(self.files.user, each.establishment)]

    @cached_property
    def rows(self) -> list[Row]:
        """Those with an act that is owed come first, by its deadline."""
        rows = map(self._row, self.agendas)
        return sorted(
            rows, key=lambda row: row.acts[0].rank[:2] if row.acts and row.acts[0].is_owed else (True, date.max)
        )

    @cached_property
    def totals(self) -> Totals:
        previous = [row.previous.total_co2e for row in self.rows if row.previous]
        latest = [row.latest.total_co2e for row in self.rows if row.latest]
        both = [(row.previous.total_co2e, row.latest.total_co2e) for row in self.rows if row.previous and row.latest]
        change = percent_change(sum(before for before, _after in both), sum(after for _before, after in both))
        return Totals(
            sum(previous) if previous else None, sum(latest) if latest else None, change, len(both), len(latest)
        )

    @cached_property
    def _standings(self) -> dict[UUID, list[Standing]]:
        found: dict[UUID, list[Standing]] = {key: [] for key in self.files.establishments}
        for standing in standings_in(OwnRecords(self.files), list(self.files.establishments.values()), self.today):
            found[standing.establishment.pk].append(standing)
        return found

    @cached_property
    def _unanswered(self) -> dict[UUID, list[Question]]:
        found: dict[UUID, list[Question]] = defaultdict(list)
        for question in self.files.open_questions:
            if not question.answered_at:
                found[question.declaration.establishment_id].append(question)
        return found

    def _row(self, agenda: Agenda) -> Row:
        establishment, user, key = agenda.establishment, self.files.user, agenda.establishment.pk
        described: Establishment | Tenure = establishment
        # The present operator gets every year's totals; a former one, only its own.
        known = self._standings[key]
        if not operates(user, establishment):
            described = self.files.own_tenures(key)[-1]
            known = self.own_standings[key]
        return Row(
            establishment,
            described,
            self.year,
            next((due for due in agenda.dues if due.standing.year == self.year), None),
            any(standing.year == self.year and standing.is_after_closure for standing in self.own_standings[key]),
            next_acts(agenda, self.own_standings[key], own_requests(self.request), self._unanswered[key]),
            {standing.year: standing.figures for standing in known if standing.figures},
        )
