"""Frozen versions, read-only, for all who may see them."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import Max, Min, Q
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from apps.declarations.access import regimes_reviewed_by
from apps.declarations.content import content_of_version
from apps.declarations.forms import SubmissionFilter
from apps.declarations.models import Declaration, SealedCopy, Submission
from apps.declarations.regimes import all_regimes
from apps.declarations.views.lookups import refusals_shown, visible_version
from apps.ministry.editions.governing import is_confirmed
from apps.support.sealing.record import latest_copy
from apps.support.storage.files import download_response
from apps.support.ui.downloads import attachment
from apps.support.ui.paging import page_of


def version_page(request: HttpRequest, version_id: UUID) -> HttpResponse:
    version = visible_version(request, version_id)
    content, submission = content_of_version(version), getattr(version, "submission", None)
    context = {
        "declaration": version.declaration,
        "version": version,
        "submission": submission,
        "content": content,
        "edition_confirmed": is_confirmed(content.edition, version.declaration.year),
    }
    return render(request, "declarations/version.html", context)


def version_source(request: HttpRequest, version_id: UUID, source_id: UUID) -> HttpResponse:
    version = visible_version(request, version_id)
    content = content_of_version(version)
    if (entry := content.entry(source_id)) is None:
        raise Http404
    context = {"declaration": version.declaration, "version": version, "content": content, "entry": entry}
    return render(request, "declarations/version_source.html", context)


@refusals_shown
def sealed_pdf(request: HttpRequest, version_id: UUID) -> HttpResponseBase:
    copy = get_object_or_404(SealedCopy, pk=visible_version(request, version_id).pk)
    return download_response(latest_copy(copy.pdf), f"{copy.submission.receipt}.pdf")


def declaration_file(request: HttpRequest, version_id: UUID) -> HttpResponse:
    version = visible_version(request, version_id)
    stem = f"declaration-{version.declaration.year}-v{version.number}"
    return attachment(content_of_version(version).text, stem, "json")


@refusals_shown
def version_file(request: HttpRequest, version_id: UUID, sha256: str) -> HttpResponseBase:
    attached = get_object_or_404(visible_version(request, version_id).files, file=sha256)
    return download_response(attached.file, attached.name)


def submission_list(request: HttpRequest) -> HttpResponse:
    if not (regimes := regimes_reviewed_by(request.user)):
        raise PermissionDenied
    submissions = Submission.objects.filter(version__declaration__regime__in=regimes)
    form = SubmissionFilter(request.GET, _years_of(regimes))
    if form.is_valid():
        if words := form.cleaned_data["search"]:
            submissions = submissions.filter(
                Q(version__declaration__establishment__name__icontains=words) | Q(receipt__icontains=words)
            )
        if year := form.cleaned_data["year"]:
            submissions = submissions.filter(version__declaration__year=year)
    latest = submissions.select_related("version__declaration__establishment", "sealed", "voiding").order_by(
        "-received_at", "pk"
    )
    narrowed = form.is_valid() and any(form.cleaned_data.values())
    page = page_of(request, latest, count=None if narrowed else _count_of(regimes))
    return render(request, "declarations/submissions.html", {"form": form, "page": page})


def _years_of(regimes: list[str]) -> range:
    """Latest first. An index gives each regime's first and last at once."""
    spans = [
        Declaration.objects.filter(regime=key, in_force__isnull=False).aggregate(Min("year"), Max("year"))
        for key in regimes
    ]
    years = [year for span in spans for year in span.values() if year]
    return range(max(years), min(years) - 1, -1) if years else range(0)


def _count_of(regimes: list[str]) -> int:
    """The ministry's regimes hold nearly every submission, so the others are quicker to count."""
    others = [regime.key for regime in all_regimes() if regime.key not in regimes]
    return Submission.objects.count() - Submission.objects.filter(version__declaration__regime__in=others).count()
