from collections import defaultdict
from typing import Any
from uuid import UUID

from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone

from apps.declarations.access import EDITORS, declarations_filed_by, is_filer, is_reviewer
from apps.declarations.models import Declaration
from apps.declarations.records import Records
from apps.declarations.voidings import started_declarations
from apps.facilities.models import Establishment, Tenure
from apps.facilities.selectors import operators_of
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.standing.agendas import agenda_of, verifications_to_complete
from apps.standing.derive import standings_of
from apps.standing.standing import Standing
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Panel, fills

MOST_UNFOLDED = 5
MOST_VERIFICATIONS = 25


@fills("home", order=20)
def what_is_due(request: HttpRequest) -> list[Panel]:
    if not (mine := list(operators_of(request.user))):
        return []
    ever = Q(operator__in=mine) | Q(pk__in=Tenure.objects.filter(operator__in=mine).values("establishment"))
    establishments = list(Establishment.objects.filter(ever).select_related("operator__organization"))
    standings = [each for each in standings_of(establishments, timezone.localdate()) if each.operator in mine]
    operated = [establishment for establishment in establishments if establishment.operator in mine]
    panels = [_declarations(request, operated, standings)] if operated else []
    if owed := verifications_to_complete(standings):
        context = {"rows": owed[:MOST_VERIFICATIONS], "more": len(owed[MOST_VERIFICATIONS:])}
        panels.append(Panel("standing/_verifications.html", context))
    return panels


@fills("ministry_acts")
def excuse_and_determination(request: HttpRequest, declaration: Declaration) -> Panel | None:
    if declaration.regime != GREENHOUSE_GASES:
        return None
    key, records = declaration.establishment_id, Records([declaration.establishment_id])
    excuse, determination = (table[key].get(declaration.year) for table in (records.excuses, records.determinations))
    if (excuse or determination) and (is_filer(request.user, declaration) or is_reviewer(request.user, declaration)):
        return Panel("standing/_ministry_acts.html", {"excuse": excuse, "determination": determination})
    return None


def _declarations(request: HttpRequest, operated: list[Establishment], standings: list[Standing]) -> Panel:
    page, now = page_of(request, operated), timezone.now()
    years: dict[UUID, list[Standing]] = defaultdict(list)
    for standing in standings:
        years[standing.establishment.pk].append(standing)
    started: dict[UUID, list[Any]] = defaultdict(list)
    for declaration in started_declarations(declarations_filed_by(request.user)).filter(establishment__in=list(page)):
        started[declaration.establishment_id].append(declaration)
    edited = set(operators_of(request.user, *EDITORS))
    agendas = [
        agenda_of(each, years[each.pk], started[each.pk], now, may_start=each.operator in edited) for each in page
    ]
    pending = sorted((agenda for agenda in agendas if not agenda.is_settled), key=lambda agenda: agenda.rank)
    settled = [due.declaration for agenda in agendas if agenda.is_settled for due in agenda.dues]
    context = {
        "agendas": pending,
        "settled": settled,
        "folded": bool(pending) and len(settled) > MOST_UNFOLDED,
        "names_operators": len({establishment.operator_id for establishment in page}) > 1,
        "page": page,
    }
    return Panel("standing/_due.html", context)
