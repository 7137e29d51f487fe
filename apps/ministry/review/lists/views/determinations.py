from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.models import Determination
from apps.facilities.models import Establishment
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.lists import YearForm
from apps.ministry.review.lists.columns import origin_of
from apps.ministry.review.lists.determinations import determine, doubts_about, withdraw
from apps.ministry.review.lists.forms import DeterminationForm
from apps.ministry.review.models import Publication
from apps.ministry.review.report_years import years_over
from apps.standing.derive import standing_of, standings_of
from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import confirm_page
from apps.support.ui.slots import Link

EARLIER_YEARS = 3


def determine_page(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    require_campaigns(request.user)
    establishment = get_object_or_404(Establishment, pk=establishment_id)
    today, years = timezone.localdate(), YearForm(request.GET, years_over(), years_over()[0])
    if not years.is_valid():
        raise Http404
    year = years.cleaned_data["year"]
    standing = standing_of(establishment, year, today)
    form = DeterminationForm(posted(request), [] if standing.determination else doubts_about(standing, today))
    if succeeds(form, lambda **values: determine(person(request), establishment, year, timezone.now(), **values)):
        return done(request, _("The determination is recorded."), _address(establishment, year))
    recent = standings_of([establishment], today, range(year - EARLIER_YEARS, year + 1))
    context = {
        "establishment": establishment,
        "year": year,
        "years": years,
        "form": form,
        "standing": standing,
        "on_record": [(each, origin_of(each)) for each in sorted(recent, key=lambda s: -s.year) if each.figures],
        "is_published": Publication.objects.filter(year=year).exists(),
        "withdrawn": Determination.objects.filter(
            establishment=establishment, year=year, withdrawn_at__isnull=False
        ).order_by("-withdrawn_at"),
    }
    return render(request, "lists/determine.html", context)


def withdraw_page(request: HttpRequest, determination_id: UUID) -> HttpResponse:
    require_campaigns(request.user)
    determination, form = get_object_or_404(Determination, pk=determination_id), ReasonForm(posted(request))
    form.fields["reason"].help_text = _("It is kept in the audit trail, and the filer reads it.")
    back = _address(determination.establishment, determination.year)
    if succeeds(form, lambda reason: withdraw(person(request), determination, reason, timezone.now())):
        return done(request, _("The determination is withdrawn."), back)
    return confirm_page(
        request,
        form=form,
        title=_("Withdraw the determination for %(year)s") % {"year": determination.year},
        submit=_("Withdraw the determination"),
        caption=determination.establishment,
        intro=_("It stays on record. The declaration or the imported total, if there is one, counts again."),
        cancel_url=back,
        crumbs=[Link(determination.establishment.name, determination.establishment.get_absolute_url())],
        danger=True,
    )


def _address(establishment: Establishment, year: int) -> str:
    return reverse("lists:determine", args=[establishment.pk], query={"year": year})
