"""The federal reviewers' pages."""

from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.errors import RefusedError
from apps.other_reports.coal_units.access import awaiting_decision, is_federal_reviewer, units_visible_to
from apps.other_reports.coal_units.forms import DecisionForm, NumberForm
from apps.other_reports.coal_units.models import Outcome
from apps.other_reports.coal_units.offers import outcomes_open
from apps.other_reports.coal_units.services import decisions
from apps.other_reports.coal_units.views.lookups import crumbs_to, refusals_shown, visible_filing
from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.ui.pages import form_page
from apps.support.ui.paging import page_of

OLDEST_SHOWN = 50
ACTS = {
    Outcome.REGISTERED: gettext_lazy("Assign the registration number"),
    Outcome.GRANTED: gettext_lazy("Grant the application"),
    Outcome.REFUSED: gettext_lazy("Refuse the application"),
    Outcome.ENDED: gettext_lazy("Record that it ceases to have effect"),
    Outcome.REVOCATION_PROPOSED: gettext_lazy("Propose a revocation"),
    Outcome.MAINTAINED: gettext_lazy("Maintain the exemption"),
    Outcome.REVOKED: gettext_lazy("Revoke the exemption"),
}


def desk(request: HttpRequest) -> HttpResponse:
    if not is_federal_reviewer(request.user):
        raise PermissionDenied
    context = {
        "awaiting": awaiting_decision(request.user)[:OLDEST_SHOWN],
        "page": page_of(request, units_visible_to(request.user)),
    }
    return render(request, "coal_units/desk.html", context)


@refusals_shown
def decide(request: HttpRequest, filing_id: UUID, outcome: str) -> HttpResponse:
    def save(**values: Any) -> None:
        if act == Outcome.REGISTERED:
            decisions.assign_number(person(request), filing, now=timezone.now(), **values)
        else:
            decisions.decide(person(request), filing, act, timezone.now(), **values)

    filing, data = visible_filing(request, filing_id), posted(request)
    if not is_federal_reviewer(request.user):
        raise PermissionDenied
    if outcome not in outcomes_open(filing):
        raise RefusedError(_("This decision can no longer be made."))
    act = Outcome(outcome)
    form = NumberForm(data) if act == Outcome.REGISTERED else DecisionForm(filing, act, data)
    if succeeds(form, save):
        return done(
            request, _("The decision was recorded, and the responsible person is told."), filing.get_absolute_url()
        )
    return form_page(
        request,
        form,
        title=ACTS[act],
        caption=filing,
        intro=_("A decision cannot be changed once it is recorded."),
        submit=ACTS[act],
        danger=act in (Outcome.REFUSED, Outcome.REVOKED),
        cancel_url=filing.get_absolute_url(),
        crumbs=crumbs_to(request, filing.unit, filing),
    )
