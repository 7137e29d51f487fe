from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.register import PublicationForm
from apps.ministry.review.models import Publication, YearTotals
from apps.ministry.review.register.publishing import publish_year, withdraw_year
from apps.ministry.review.report_years import years_over
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import form_page
from apps.support.ui.slots import Link


def publications(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    published, counts = Publication.objects.in_bulk(), dict(YearTotals.objects.values_list("year", "counts"))
    rows = [
        (year, published.get(year), *(counts.get(year, {}).get(key, 0) for key in ("accepted", "imported")))
        for year in years_over()
    ]
    return render(request, "review/publications.html", {"rows": rows})


def publish(request: HttpRequest, year: int) -> HttpResponse:
    require_campaigns(request.user)
    if year not in years_over():
        raise Http404
    shows_imported = Publication.objects.filter(year=year, shows_imported=True).exists()
    form = PublicationForm(posted(request), initial={"shows_imported": shows_imported})
    if form.is_valid():
        publish_year(person(request), year, timezone.now(), **form.cleaned_data)
        return done(request, _("The year %(year)s is published.") % {"year": year}, reverse("review:publications"))
    intro = _(
        "Anyone will be able to read the totals by gas of this year’s accepted declarations, including those accepted "
        "later. Fuel, production and process data are never shown."
    )
    return _page(request, form, title=_("Publish %(year)s") % {"year": year}, submit=_("Publish"), intro=intro)


def withdraw(request: HttpRequest, year: int) -> HttpResponse:
    require_campaigns(request.user)
    publication, form = get_object_or_404(Publication, year=year), ReasonForm(posted(request))
    if form.is_valid():
        with refusal_shown(form):
            withdraw_year(person(request), publication, form.cleaned_data["reason"])
            return done(
                request,
                _("The year %(year)s is no longer in the register.") % {"year": year},
                reverse("review:publications"),
            )
    title = _("Withdraw %(year)s from the register") % {"year": year}
    return _page(request, form, title=title, submit=_("Withdraw from the register"), intro="")


def _page(
    request: HttpRequest, form: PublicationForm | ReasonForm, *, title: str, submit: str, intro: str
) -> HttpResponse:
    back = reverse("review:publications")
    crumbs = [Link(_("Publication"), back)]
    return form_page(request, form, title=title, submit=submit, intro=intro, cancel_url=back, crumbs=crumbs)
