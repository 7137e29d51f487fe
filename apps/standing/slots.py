from django.http import HttpRequest
from django.utils import timezone

from apps.declarations.access import is_filer, is_reviewer
from apps.declarations.models import Declaration
from apps.declarations.records import Records
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.standing.agendas import verifications_to_complete
from apps.standing.portfolio import Portfolio
from apps.standing.portfolio_figures import years_chart
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Panel, fills

ROWS_A_PAGE = 50
MOST_UNFOLDED = 5
MOST_VERIFICATIONS = 25


@fills("home", order=20)
def what_is_due(request: HttpRequest) -> list[Panel]:
    """One establishment has a list of its declarations, and several have a table."""
    portfolio, panels = Portfolio(request, timezone.now()), []
    if not portfolio.files.establishments:
        return []
    if [agenda.establishment for agenda in portfolio.agendas] == portfolio.files.operated[:1]:
        panels += [Panel("standing/_due.html", {"agenda": agenda}) for agenda in portfolio.agendas]
    else:
        panels.append(_table(request, portfolio))
    if owed := verifications_to_complete([each for own in portfolio.own_standings.values() for each in own]):
        context = {
            "rows": owed[:MOST_VERIFICATIONS],
            "more": len(owed[MOST_VERIFICATIONS:]),
            "folded": len(owed) > MOST_UNFOLDED and len(portfolio.agendas) > 1,
        }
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


def _table(request: HttpRequest, portfolio: Portfolio) -> Panel:
    context = {
        "portfolio": portfolio,
        "year": portfolio.year,
        "year_before": portfolio.year - 1,
        "page": page_of(request, portfolio.rows, ROWS_A_PAGE),
        "names_operators": len({row.described.operator_id for row in portfolio.rows}) > 1,
        "trend": years_chart(portfolio),
    }
    return Panel("standing/_portfolio.html", context)
