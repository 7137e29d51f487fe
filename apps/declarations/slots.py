from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS, declarations_filed_by, declarations_visible_to, regimes_reviewed_by
from apps.declarations.agendas import agendas_of, started_declarations
from apps.declarations.history import histories
from apps.declarations.regimes import all_regimes
from apps.declarations.years import years_to_start
from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_operated_by
from apps.protocols.declaration import PastYear
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import person
from apps.support.ui import charts
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Panel, fills

MOST_UNFOLDED = 5


@fills("home", order=20)
def what_is_due(request: HttpRequest) -> Panel | None:
    page = page_of(request, establishments_operated_by(request.user))
    if not (establishments := list(page)):
        return None
    agendas = agendas_of(person(request), establishments, timezone.now())
    pending = [agenda for agenda in agendas if not agenda.is_settled]
    settled = [due.declaration for agenda in agendas if agenda.is_settled for due in agenda.dues]
    context = {
        "agendas": pending,
        "settled": settled,
        "folded": bool(pending) and len(settled) > MOST_UNFOLDED,
        "names_operators": len({establishment.operator_id for establishment in establishments}) > 1,
        "page": page,
    }
    return Panel("declarations/_due.html", context)


@fills("establishment", order=10)
def declarations_of(request: HttpRequest, establishment: Establishment) -> Panel:
    declarations = list(started_declarations(declarations_visible_to(request.user)).filter(establishment=establishment))
    if not declarations_filed_by(request.user).filter(establishment=establishment).exists():
        declarations = [declaration for declaration in declarations if declaration.in_force_id or declaration.voided_at]
    startable = [regime for regime in all_regimes() if years_to_start(person(request), establishment, regime)]
    operates = establishments_operated_by(request.user).filter(pk=establishment.pk).exists()
    edits = operates and establishments_operated_by(request.user, *EDITORS).filter(pk=establishment.pk).exists()
    # The present operator gets every year's totals; a former one, only those that it declared.
    sees_all = operates or GREENHOUSE_GASES in regimes_reviewed_by(request.user)
    own_years = {declaration.year for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    history = [
        past for past in histories([establishment])[establishment.pk] if sees_all or past.report_year in own_years
    ]
    context = {
        "establishment": establishment,
        "declarations": declarations,
        "startable": startable,
        "only_administers": operates and not edits,
        "trend": _trend(history) if len(history) > 1 else None,
    }
    return Panel("declarations/_of_establishment.html", context)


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
