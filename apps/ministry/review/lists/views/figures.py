from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.lists import YearForm
from apps.ministry.review.lists.columns import origin_names
from apps.ministry.review.lists.comparing import potentials_differ, rows_of
from apps.ministry.review.lists.figures import Breakdown, YearFigures, percent_change
from apps.ministry.review.lists.stored_figures import figures_of, is_being_counted
from apps.ministry.review.models import YearTotals
from apps.ministry.review.report_years import years_begun, years_over
from apps.support.ui import charts

YEARS_IN_TABLES, YEARS_IN_CHART = 4, 10


def figures_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    years = YearForm(request.GET, years_begun(), years_over()[0])
    if not years.is_valid():
        raise Http404
    year = years.cleaned_data["year"]
    known = figures_of(range(year - YEARS_IN_CHART + 1, year + 1))
    counts = YearTotals.objects.filter(year=year).values_list("counts", flat=True).first() or {}
    context = {
        "year": year,
        "years": years,
        "figures": known.get(year),
        "missing": counts.get("missing", 0),
        "updating": is_being_counted(year),
    }
    return render(request, "lists/figures.html", context | (_comparisons(year, known) if year in known else {}))


def _comparisons(year: int, known: dict[int, YearFigures]) -> dict[str, Any]:
    figures = known[year]
    shown = [each for each in known.values() if each.year > year - YEARS_IN_TABLES]
    in_both_years, before, after = figures.in_both_years
    breakdowns: list[tuple[Breakdown, str, str]] = [
        ("sector", _("Emissions by sector"), _("Sector")),
        ("region", _("Emissions by region"), _("Region")),
        ("fuel", _("Emissions by fuel"), _("Fuel")),
        ("gas", _("Emissions by gas"), _("Gas")),
        ("origin", _("Where the figures come from"), _("Origin")),
        ("apart", _("Declared apart from the total"), _("Kind of line")),
    ]
    series: dict[object, dict[int, Any]] = {
        name: amounts
        for origin, name in origin_names().items()
        if (amounts := {y: group.co2e for y, each in known.items() if (group := each.groups["origin"].get(origin))})
    }
    return {
        "year_before": year - 1,
        "shown": shown,
        "percent": percent_change(known[year - 1].total_co2e if year - 1 in known else None, figures.total_co2e),
        "in_both_years": in_both_years,
        "percent_in_both_years": percent_change(before, after),
        "potentials_differ": potentials_differ(list(known.values())),
        "trend": charts.columns(_("Greenhouse gas emissions by year"), series, unit=_("t CO₂e")),
        "has_trend": len(known) > 1,
        "sections": [
            {"key": key, "title": title, "heading": heading, "rows": rows}
            for key, title, heading in breakdowns
            if (rows := rows_of(key, shown))
        ],
        "changes": [
            (title, changes)
            for title, changes in (
                (_("Largest increases"), figures.increases),
                (_("Largest decreases"), figures.decreases),
                (_("Largest with no figure the year before"), figures.new),
                (_("Largest with no figure this year"), figures.absent),
            )
            if changes
        ],
    }
