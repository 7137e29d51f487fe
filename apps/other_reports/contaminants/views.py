from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from apps.declarations.access import regimes_administered_by
from apps.other_reports.contaminants import opening
from apps.protocols.contaminants.calculator import CONTAMINANTS
from apps.protocols.contaminants.schedules import AIR_CONTAMINANTS, SCHEDULE_A, SO2
from apps.support.accounts.acting import person, refusal_shown


def switch(request: HttpRequest) -> HttpResponse:
    if AIR_CONTAMINANTS not in regimes_administered_by(request.user):
        raise Http404
    if request.method == "POST":
        with refusal_shown(request):
            on = request.POST.get("turn") == "on"
            opening.set_open(person(request), timezone.now(), on=on)
            messages.success(request, opening.TURNED_ON if on else opening.TURNED_OFF)
        return redirect(request.path)
    editions = opening.listing_editions_until(timezone.now())
    context = {
        "is_on": opening.is_on(),
        "years": list(editions),
        "lacks_so2": any(SO2 not in edition.rows(SCHEDULE_A) for edition in editions.values()),
        "shipped": CONTAMINANTS.editions.all()[-1],
    }
    return render(request, "contaminants/switch.html", context)
