from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.campaign.lists import figures_of, standings_counted_in
from apps.ministry.review.desk.outside import record_filing
from apps.ministry.review.forms.lists import SearchForm, YearForm
from apps.ministry.review.forms.outside import OutsideFilingForm
from apps.ministry.review.models import StaleStanding
from apps.ministry.review.report_years import years_begun
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.storage.files import store
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import form_page
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link

MAIN_FIGURES = 5


def campaign_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    today = timezone.localdate()
    years = YearForm(request.GET, years_begun(), today.year - 1)
    if not years.is_valid():
        raise Http404
    year, search = years.cleaned_data["year"], SearchForm(request.GET)
    deadlines = governing_edition(GREENHOUSE_GASES, year).deadlines
    due_on = deadlines["declaration"].for_report_year(year)
    figures = figures_of(year, due_on, today)
    shown = figures.get(request.GET.get("list", ""), figures["expected"])
    words = search.cleaned_data["search"] if search.is_valid() else ""
    context = {
        "year": year,
        "years": years,
        "search": search,
        "due_on": due_on,
        "verification_due_on": deadlines["verification"].for_report_year(year),
        "is_past": due_on < today,
        "main_figures": list(figures.values())[:MAIN_FIGURES],
        "other_figures": list(figures.values())[MAIN_FIGURES:],
        "provisional": figures["provisional"].count,
        "shown": shown,
        "page": page_of(request, standings_counted_in(shown, year, words), count=None if words else shown.count),
        "updating": StaleStanding.objects.exists(),
    }
    return render(request, "review/campaign.html", context)


def excuse(request: HttpRequest, establishment_id: UUID, year: int) -> HttpResponse:
    establishment, form = _establishment(request, establishment_id), ReasonForm(posted(request))
    if year not in years_begun():
        raise Http404
    form.fields["reason"].help_text = _("It is kept in the audit trail, and the filer reads it.")
    back = f"{reverse('review:campaign')}?year={year}&list=late"
    if form.is_valid():
        with refusal_shown(form):
            excuse_lateness(person(request), establishment, year, form.cleaned_data["reason"], timezone.now())
            return done(request, _("Lateness is excused."), back)
    return form_page(
        request,
        form,
        title=_("Excuse lateness for %(year)s") % {"year": year},
        submit=_("Excuse lateness"),
        caption=establishment,
        intro=_(
            "The establishment no longer counts as late, and gets no reminder after the deadlines. It must still file, "
            "and its receipt keeps the true time."
        ),
        cancel_url=back,
        crumbs=[Link(_("Campaign"), back)],
    )


def record_outside(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    establishment = _establishment(request, establishment_id)
    form = OutsideFilingForm(
        posted(request), request.FILES or None, initial={"year": request.GET.get("year", timezone.localdate().year - 1)}
    )
    if form.is_valid():
        data = form.cleaned_data
        with refusal_shown(form):
            submission = record_filing(
                person(request),
                establishment,
                data["declaration"],
                (store(data["original"]), data["original"].name),
                timezone.now(),
                **{name: data[name] for name in ("received_at", "signer_name", "reason")},
            )
            messages.success(
                request, _("The filing is recorded, with the receipt number %(receipt)s.") % {"receipt": submission}
            )
            return redirect("review:case", submission.version.declaration_id)
    return render(request, "review/outside.html", {"form": form, "establishment": establishment})


def _establishment(request: HttpRequest, establishment_id: UUID) -> Establishment:
    require_campaigns(request.user)
    return get_object_or_404(Establishment, pk=establishment_id)
