from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.facilities.forms.market import MarketForm
from apps.facilities.models import Establishment
from apps.facilities.services.market import record_extended_duty, record_status
from apps.facilities.views.common import ministry_only, trail
from apps.support.accounts.acting import attempt, done, person, posted


def coverage(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    ministry_only(request)
    establishment, user = get_object_or_404(Establishment, pk=establishment_id), person(request)
    if "extended_duty" in request.POST:
        record_extended_duty(user, establishment, applies=request.POST["extended_duty"] == "on")
        return done(request, _("The details were saved."), establishment)
    form = MarketForm(posted(request))
    if attempt(
        form,
        lambda data: record_status(
            user,
            establishment,
            data["status"],
            data["covered_from"],
            data["covered_until"],
            may_be_renewed=data["may_be_renewed"],
            registered_on=data["registered_on"],
        ),
    ):
        return done(request, _("The details were saved."), establishment)
    crumbs = trail(request, establishment.operator, establishment)
    context = {"establishment": establishment, "form": form, "caption": establishment, "crumbs": crumbs}
    words = {"title": _("Carbon-market status"), "cancel_url": crumbs[-1].url}
    return render(request, "facilities/market.html", context | words)
