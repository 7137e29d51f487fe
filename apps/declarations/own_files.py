"""What a person's operators have in hand. The panels of the home page share it, so that each table is read once."""

from collections import defaultdict
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from apps.declarations.models import Declaration, Question, Status
from apps.declarations.voidings import started_declarations
from apps.facilities.models import Establishment, Tenure
from apps.facilities.selectors import operates, operator_ids_of
from apps.support.accounts.models import Role
from apps.support.accounts.roles import Visitor, has_role_at
from apps.support.database.compiled import compiled, compiled_together

# A declaration with the attributes that `started_declarations` adds.
AnnotatedDeclaration = Any


class OwnFiles:
    def __init__(self, user: Visitor) -> None:
        self.user = user

    @cached_property
    def establishments(self) -> dict[UUID, Establishment]:
        """Present and former, within the user's limits. By id, in order of name."""
        return {
            establishment.pk: establishment
            for establishment in self._of_operators
            if operates(self.user, establishment) or self.own_tenures(establishment.pk)
        }

    @cached_property
    def operated(self) -> list[Establishment]:
        return [establishment for establishment in self.establishments.values() if operates(self.user, establishment)]

    @cached_property
    def tenures(self) -> dict[UUID, list[Tenure]]:
        """Every operator's, by establishment id, oldest first."""
        found: dict[UUID, list[Tenure]] = defaultdict(list)
        if changed := [establishment.pk for establishment in self._of_operators if establishment.operated_since]:
            for tenure in _tenures(changed):
                found[tenure.establishment_id].append(tenure)
        return found

    def own_tenures(self, establishment_id: UUID) -> list[Tenure]:
        tenures = self.tenures[establishment_id]
        return [tenure for tenure in tenures if has_role_at(self.user, tenure.operator_id, establishment_id)]

    def operator_id_for(self, establishment_id: UUID, year: int) -> UUID | None:
        former = (tenure.operator_id for tenure in self.tenures[establishment_id] if year <= tenure.last_year)
        return next(former, self.establishments[establishment_id].operator_id)

    def files_for(self, establishment_id: UUID, year: int, *roles: Role) -> bool:
        return has_role_at(self.user, self.operator_id_for(establishment_id, year), establishment_id, *roles)

    @cached_property
    def declarations(self) -> list[AnnotatedDeclaration]:
        """The started ones, but for the earlier years that are filed and call for nothing."""
        return [declaration for declaration in self._in_hand[0] if self._adopt(declaration)]

    @cached_property
    def open_questions(self) -> list[Question]:
        """From reviewers and from verifiers, answered or not."""
        return [question for question in self._in_hand[1] if self._adopt(question.declaration)]

    @cached_property
    def _of_operators(self) -> list[Establishment]:
        return _ever_operated(operators) if (operators := operator_ids_of(self.user)) else []

    @cached_property
    def _in_hand(self) -> list[list[Any]]:
        last_year = timezone.localdate().year - 1
        return _declarations_and_questions(list(self.establishments), last_year) if self.establishments else [[], []]

    def _adopt(self, declaration: Declaration) -> bool:
        """Gives it the establishment that was already read, and says whether its year is the user's."""
        declaration.establishment = self.establishments[declaration.establishment_id]
        return self.files_for(declaration.establishment_id, declaration.year)


def own_files(request: HttpRequest) -> OwnFiles:
    """For a request that changes nothing."""
    files: OwnFiles = vars(request).setdefault("own_files", OwnFiles(request.user))
    return files


@compiled
def _ever_operated(operator_ids: list[UUID]) -> QuerySet[Establishment]:
    operated = Establishment.objects.filter(operator__in=operator_ids).order_by().values("pk")
    ever = operated.union(Tenure.objects.filter(operator__in=operator_ids).order_by().values("establishment"))
    return Establishment.objects.filter(pk__in=ever).select_related("operator__organization")


@compiled
def _tenures(establishment_ids: list[UUID]) -> QuerySet[Tenure]:
    return Tenure.objects.filter(establishment__in=establishment_ids).select_related("operator__organization")


@compiled_together
def _declarations_and_questions(establishment_ids: list[UUID], last_year: int) -> list[QuerySet[Any]]:
    started = started_declarations(Declaration.objects.filter(establishment__in=establishment_ids))
    unsettled = Q(draft__isnull=False) | Q(status__in=[Status.DRAFT, Status.CORRECTION_REQUESTED])
    questions = Question.of_anyone.filter(declaration__establishment__in=establishment_ids)
    return [
        started.filter(Q(year__gte=last_year) | unsettled)
        .select_related("in_force__submission")
        .defer("in_force__summary"),
        questions.filter(sent_at__isnull=False, closed_at=None).select_related("declaration"),
    ]
