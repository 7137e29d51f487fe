from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.acting import person
from apps.declarations.access import EDITORS, declarations_filed_by, declarations_visible_to, regimes_reviewed_by
from apps.declarations.history import histories
from apps.declarations.models import Declaration, Draft, Status
from apps.declarations.obligations import Obligation, obligation, years_to_watch
from apps.declarations.regimes import all_regimes
from apps.declarations.years import years_to_start
from apps.editions.governing import governing_edition
from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_operated_by, operators_of
from apps.protocols.declaration import PastYear
from apps.protocols.editions.model import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.ui import charts
from apps.ui.paging import page_of
from apps.ui.slots import Panel, contents, fills

MOST_UNFOLDED = 5


@dataclass(frozen=True)
class Due:
    owed: Obligation
    # From `_begun`, which adds `has_draft`.
    declaration: Any
    overdue: bool
    excused: bool

    @property
    def is_pending(self) -> bool:
        declaration = self.declaration
        return declaration is None or declaration.has_draft or declaration.status == Status.CORRECTION_REQUESTED


@fills("home", order=20)
def what_is_due(request: HttpRequest) -> Panel | None:
    page = page_of(request, establishments_operated_by(request.user))
    establishments, today = list(page), timezone.localdate()
    if not establishments:
        return None
    history = histories(establishments)
    declarations = list(_begun(declarations_filed_by(request.user)).filter(establishment__in=establishments))
    editors, editions = set(operators_of(request.user, *EDITORS).values_list("pk", flat=True)), dict[int, Edition]()
    excused = contents("excused_years", request, establishments=establishments)
    rows, settled = [], []
    for establishment in establishments:
        own = [declaration for declaration in declarations if declaration.establishment_id == establishment.pk]
        due = _due(establishment, history[establishment.pk], own, today, editions, excused)
        listed = {item.declaration for item in due}
        others = [
            item
            for item in own
            if item not in listed and (item.has_draft or item.status == Status.CORRECTION_REQUESTED)
        ]
        if due and not others and not any(item.is_pending for item in due):
            settled += [(establishment, item.declaration) for item in due]
        else:
            rows.append((establishment, due, others, establishment.operator_id in editors))
    rows.sort(key=lambda row: (not any(due.overdue for due in row[1]), not (row[1] or row[2])))
    context = {
        "rows": rows,
        "settled": settled,
        "folded": bool(rows) and len(settled) > MOST_UNFOLDED,
        "names_operators": len({establishment.operator_id for establishment in establishments}) > 1,
        "page": page,
    }
    return Panel("declarations/_due.html", context)


@fills("establishment", order=10)
def declarations_of(request: HttpRequest, establishment: Establishment) -> Panel:
    declarations = list(_begun(declarations_visible_to(request.user)).filter(establishment=establishment))
    if not declarations_filed_by(request.user).filter(establishment=establishment).exists():
        declarations = [declaration for declaration in declarations if declaration.in_force_id]
    startable = [regime for regime in all_regimes() if years_to_start(person(request), establishment, regime)]
    # The present operator gets every year's totals; a former one, only those that it declared.
    sees_all = (
        GREENHOUSE_GASES in regimes_reviewed_by(request.user)
        or establishments_operated_by(request.user).filter(pk=establishment.pk).exists()
    )
    own_years = {declaration.year for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    history = [
        past for past in histories([establishment])[establishment.pk] if sees_all or past.report_year in own_years
    ]
    context = {"establishment": establishment, "declarations": declarations, "startable": startable}
    return Panel(
        "declarations/_of_establishment.html", context | {"trend": _trend(history) if len(history) > 1 else None}
    )


def _begun(declarations: QuerySet[Declaration]) -> QuerySet[Any]:
    annotated = declarations.annotate(has_draft=Exists(Draft.objects.filter(declaration=OuterRef("pk"))))
    return annotated.filter(Q(has_draft=True) | Q(in_force__isnull=False))


def _due(
    establishment: Establishment,
    history: list[PastYear],
    declarations: list[Declaration],
    today: date,
    editions: dict[int, Edition],
    excused: list[tuple[UUID, int]],
) -> list[Due]:
    by_year = {declaration.year: declaration for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    since, found = establishment.operated_since, []
    for year in years_to_watch(establishment, history, today):
        if year not in editions:
            editions[year] = governing_edition(GREENHOUSE_GASES, year)
        owed, declaration = obligation(establishment, year, history, editions[year]), by_year.get(year)
        filed = bool(declaration and declaration.in_force_id) or any(past.report_year == year for past in history)
        if (not since or since.year <= year) and (owed.report.applies or year == today.year - 1):
            overdue = owed.report.applies and not filed and owed.due_on < today
            found.append(Due(owed, declaration, overdue, (establishment.pk, year) in excused))
    return found


def _trend(history: list[PastYear]) -> charts.Chart:
    series = {
        _("Declared"): {past.report_year: past.total_co2e for past in history if not past.provisional},
        _("Imported"): {past.report_year: past.total_co2e for past in history if past.provisional},
    }
    return charts.columns(
        _("Greenhouse gas emissions by year"),
        {name: years for name, years in series.items() if years},
        unit=_("t CO₂e"),
    )
