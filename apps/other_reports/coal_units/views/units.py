"""A unit's page, and what starts from it."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.access import EDITORS
from apps.facilities.selectors import establishments_operated_by, operator_for
from apps.other_reports.coal_units import offers
from apps.other_reports.coal_units.access import filings_visible_to, is_federal_reviewer, operates, require_operator
from apps.other_reports.coal_units.content import signed_content
from apps.other_reports.coal_units.forms import ReportChoiceForm, UnitForm
from apps.other_reports.coal_units.models import Unit
from apps.other_reports.coal_units.records import inputs_of, present_description, register_for
from apps.other_reports.coal_units.services import filings
from apps.other_reports.coal_units.views.lookups import crumbs_above, refusals_shown, visible_unit
from apps.protocols.coal.status import STATUSES, Life
from apps.support.accounts.acting import attempt, person, posted
from apps.support.accounts.roles import has_role_at
from apps.support.ui.pages import form_page
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link


def add_unit(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    establishment = get_object_or_404(establishments_operated_by(request.user), pk=establishment_id)
    require_operator(request.user, establishment, *EDITORS)
    form, now = UnitForm(posted(request)), timezone.now()
    if filing := attempt(form, lambda values: filings.add_unit(person(request), establishment, now=now, **values)):
        return redirect("coal_units:edit", filing.pk)
    return form_page(
        request,
        form,
        title=_("Register a coal-fired unit"),
        caption=establishment,
        intro=_(
            "Federal regulations (SOR/2012-167) cover each unit that produces electricity from coal or petroleum coke. "
            "Its files go to the federal department, not to the ministry."
        ),
        submit=_("Continue"),
        cancel_url=establishment.get_absolute_url(),
        crumbs=[Link(_("Home"), "/"), Link(establishment.name, establishment.get_absolute_url())],
    )


def unit_page(request: HttpRequest, unit_id: UUID) -> HttpResponse:
    unit, today = visible_unit(request, unit_id), timezone.localdate()
    reviewer = is_federal_reviewer(request.user)
    register, described = register_for(today.year), present_description(unit)
    context: dict[str, Any] = {
        "unit": unit,
        "crumbs": crumbs_above(request, unit),
        "reports": _reports(request, unit, reviewer),
        "page": page_of(request, filings_visible_to(request.user).filter(unit=unit)),
        "kinds": offers.kinds_open(unit, register, today)
        if operates(request.user, unit.establishment, *EDITORS)
        else [],
        "registered": None,
    }
    if described and (reviewer or operates(request.user, unit.establishment)):
        facts = inputs_of(described).unit
        life = Life(register.edition, facts.commissioned, facts.converted)
        context |= {
            "registered": signed_content(described).examination,
            "end_of_life": life.end,
            "status": STATUSES[life.status_on(today)],
            "effects": register.effects_on(unit.number),
        }
    return render(request, "coal_units/unit.html", context)


def _reports(request: HttpRequest, unit: Unit, reviewer: bool) -> list[dict[str, Any]]:
    """A reviewer is not told of drafts."""
    today, rows = timezone.localdate(), []
    for report in offers.reports_of(unit, today):
        operator, filed = (
            operator_for(unit.establishment, report.year),
            bool(report.declaration and report.declaration.in_force_id),
        )
        place = (operator.pk if operator else None, unit.establishment_id)
        is_own = has_role_at(request.user, *place)
        if reviewer or is_own:
            declaration = report.declaration if filed or is_own else None
            rows.append(
                {
                    "report": report,
                    "declaration": declaration,
                    "may_start": has_role_at(request.user, *place, *EDITORS),
                    "overdue": not filed and report.due_on < today,
                }
            )
    return rows


@require_POST
@refusals_shown
def start_filing(request: HttpRequest, unit_id: UUID, kind: str) -> HttpResponse:
    filing = filings.start_filing(person(request), visible_unit(request, unit_id), kind, timezone.now())
    return redirect("coal_units:edit", filing.pk)


@require_POST
@refusals_shown
def start_report(request: HttpRequest, unit_id: UUID) -> HttpResponse:
    unit, form = visible_unit(request, unit_id), ReportChoiceForm(request.POST)
    if not form.is_valid():
        raise Http404
    return redirect(filings.start_report(person(request), unit, now=timezone.now(), **form.cleaned_data))
