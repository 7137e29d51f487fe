from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.lists import YearForm
from apps.ministry.review.lists.transfers import matches_of
from apps.ministry.review.report_years import years_begun, years_over
from apps.support.ui.paging import page_of


def transfers_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    years = YearForm(request.GET, years_begun(), years_over()[0])
    if not years.is_valid():
        raise Http404
    year = years.cleaned_data["year"]
    return render(
        request, "lists/transfers.html", {"year": year, "years": years, "page": page_of(request, matches_of(year))}
    )
