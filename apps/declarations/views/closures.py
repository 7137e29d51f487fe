from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.services.closures import decide_closure, record_closure, years_ended_by
from apps.facilities.forms.establishments import ClosureForm
from apps.facilities.forms.operators import DecisionForm
from apps.facilities.models import Closure, Establishment
from apps.facilities.selectors import DESCRIBERS, closures_visible_to, establishments_operated_by, operates
from apps.facilities.views.common import allow, trail
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.roles import is_ministry
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import form_page


def close(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    intro = _(
        "An establishment that has to declare still files a last declaration, for the year in which it closed. An "
        "operator’s closure that ends a duty takes effect once the ministry approves it."
    )
    return _change(request, establishment_id, ClosureForm(posted(request)), title=_("Record a closure"), intro=intro)


def reopen(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    intro = _("Do this if the establishment has reopened, or if the closure was recorded in error.")
    return _change(request, establishment_id, ReasonForm(posted(request)), title=_("Cancel the closure"), intro=intro)


def closure_page(request: HttpRequest, closure_id: UUID) -> HttpResponse:
    closure = get_object_or_404(closures_visible_to(request.user), pk=closure_id)
    ministry, form = is_ministry(request.user), DecisionForm(posted(request))
    allow(ministry or not form.is_bound)
    if attempt(form, lambda data: decide_closure(person(request), closure, **data, now=timezone.now())):
        return done(request, _("The decision was recorded and sent to those concerned."), "facilities:requests")
    context = {
        "closure": closure,
        "years": years_ended_by(closure.establishment, closure.closed_on) if closure.is_pending else [],
        "form": form if ministry and (closure.is_pending or form.is_bound) else None,
        "is_ministry": ministry,
    }
    return render(request, "declarations/closure.html", context)


def _change(request: HttpRequest, establishment_id: UUID, form: ReasonForm, **words: Any) -> HttpResponse:
    user = person(request)
    if is_ministry(user):
        establishment = get_object_or_404(Establishment, pk=establishment_id)
    else:
        establishment = get_object_or_404(establishments_operated_by(user), pk=establishment_id)
        allow(operates(user, establishment, *DESCRIBERS))
    outcome = attempt(
        form, lambda data: record_closure(user, establishment, data.get("closed_on"), data["reason"], timezone.now())
    )
    if isinstance(outcome, Closure):
        return done(request, _("The request was sent to the ministry."), outcome)
    if outcome:
        return done(request, _("The details were saved."), establishment)
    crumbs = trail(request, establishment.operator, establishment)
    return form_page(request, form, caption=establishment, cancel_url=crumbs[-1].url, crumbs=crumbs, **words)
