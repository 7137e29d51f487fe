"""The public's pages. They read the database through `register.selectors` alone."""

from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.tabular.writing import to_csv
from apps.common.text import current_language
from apps.ministry.reference.rate_limit import RateLimit, visitor
from apps.ministry.review.forms.lists import YearForm
from apps.ministry.review.forms.register import RegisterFilter, SealForm
from apps.ministry.review.models import Publication
from apps.ministry.review.register import selectors
from apps.ministry.review.register.rounding import Rounded
from apps.ministry.review.register.seals import examine
from apps.protocols.greenhouse.gases import gas_name
from apps.standing.standing import Origin
from apps.support.accounts.acting import posted
from apps.support.ui import charts
from apps.support.ui.downloads import attachment
from apps.support.ui.paging import page_of

SEAL_CHECKS = RateLimit("seal", most=10, seconds=60)


@login_not_required
def index(request: HttpRequest) -> HttpResponse:
    years, publication = _year_chosen(request)
    if publication is None:
        return render(request, "review/register/empty.html")
    form, totals = RegisterFilter(request.GET), selectors.totals_of(publication)
    if form.is_valid():
        count = None if any(form.criteria()) else totals.establishments
        page = page_of(request, selectors.entries(publication, *form.criteria()), count=count)
    else:
        page = page_of(request, [])
    context = {"years": years, "year": publication.year, "form": form, "totals": totals, "page": page}
    return render(request, "review/register/index.html", context)


@login_not_required
def totals(request: HttpRequest) -> HttpResponse:
    years, publication = _year_chosen(request)
    if publication is None:
        return render(request, "review/register/empty.html")
    found = selectors.totals_of(publication)
    sections = [
        _section("sector", _("Emissions by sector"), _("Sector"), found.by_sector),
        _section("region", _("Emissions by region"), _("Region"), found.by_region),
    ]
    context = {"years": years, "year": publication.year, "totals": found, "sections": sections}
    return render(request, "review/register/totals.html", context)


@login_not_required
def establishment(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    if not (rows := list(selectors.years_of(establishment_id))):
        raise Http404
    gases, families = selectors.gases_in(rows)
    headings = [*(f"{gas_name(gas)} (t)" for gas in gases), *(f"{family} ({_('t CO₂e')})" for family in families)]
    rounded = Rounded()
    amounts = [list(zip(headings, rounded.in_columns(row, gases, families), strict=True)) for row in rows]
    potentials = [[(gas_name(gas), gwp) for gas, gwp in rounded.potentials(row).items()] for row in rows]
    series: dict[object, dict[int, int]] = {}
    for row in rows:
        series.setdefault(row.get_published_origin_display(), {})[row.year] = row.published_co2e or 0
    context = {
        "latest": rows[0],
        "headings": headings,
        "has_biomass": any(row.biomass_co2 for row in rows),
        "has_imported": any(row.published_origin == Origin.IMPORTED for row in rows),
        "rows": list(zip(rows, map(rounded.biomass, rows), amounts, strict=True)),
        "potentials": [(row, own) for row, own in zip(rows, potentials, strict=True) if own],
        "trend": charts.columns(_("Greenhouse gas emissions by year"), series, unit=_("t CO₂e")),
    }
    return render(request, "review/register/establishment.html", context)


@login_not_required
def export(request: HttpRequest, year: int) -> HttpResponse:
    publication, form = get_object_or_404(Publication, year=year), RegisterFilter(request.GET)
    if not form.is_valid():
        raise Http404
    rows = selectors.export_rows(selectors.entries(publication, *form.criteria()))
    return attachment(to_csv(rows, current_language()), _("register-%(year)s") % {"year": year}, "csv")


@login_not_required
def check_seal(request: HttpRequest) -> HttpResponse:
    template = "review/register/seal.html"
    if request.method == "POST" and (wait := SEAL_CHECKS.wait(visitor(request), timezone.now())):
        response = render(request, template, {"form": SealForm(), "verdict": None, "wait": wait}, status=429)
        response["Retry-After"] = wait
        return response
    form = SealForm(posted(request), request.FILES or None)
    verdict = examine(b"".join(form.cleaned_data["pdf"].chunks())) if form.is_valid() else None
    return render(request, template, {"form": form, "verdict": verdict, "wait": 0})


def _section(key: str, title: str, heading: str, groups: list[selectors.Group]) -> dict[str, object]:
    rows = [(group.label, group.total_co2e) for group in groups]
    drawing = charts.bars(_("Total emissions"), rows, unit=_("t CO₂e")) if len(rows) > 1 else None
    return {"key": key, "title": title, "heading": heading, "groups": groups, "drawing": drawing}


def _year_chosen(request: HttpRequest) -> tuple[YearForm, Publication | None]:
    published = Publication.objects.in_bulk()
    form = YearForm(request.GET, sorted(published, reverse=True), max(published, default=0))
    if published and not form.is_valid():
        raise Http404
    return form, published[form.cleaned_data["year"]] if published else None
