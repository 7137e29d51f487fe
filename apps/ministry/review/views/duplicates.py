from typing import Any
from uuid import UUID

from django.db.models import Max, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.facilities.models import Establishment
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.history import MergeForm
from apps.ministry.review.history.duplicates import (
    can_be_removed,
    conflicting_years,
    described_establishments,
    merge,
    possible_duplicates,
)
from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.ui.paging import page_of


def duplicates_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    page = page_of(request, possible_duplicates(described_establishments()))
    return render(request, "review/duplicates.html", {"page": page})


def merge_page(request: HttpRequest, establishment_id: UUID, other_id: UUID) -> HttpResponse:
    require_campaigns(request.user)
    described = Establishment.objects.select_related("operator__organization").annotate(
        first_year=Min("imported_years__year"), last_year=Max("imported_years__year")
    )
    pair: list[Any] = [get_object_or_404(described, pk=pk) for pk in (establishment_id, other_id)]
    if establishment_id == other_id or not any(map(can_be_removed, pair)):
        raise Http404
    keepable = [each for each, other in zip(pair, reversed(pair), strict=True) if can_be_removed(other)]
    latest = max(keepable, key=lambda each: each.last_year or 0)
    form = MergeForm(posted(request), keepable, conflicting_years(*pair), initial={"kept": str(latest.pk)})

    def merge_them(kept: str, reason: str, drop_conflicts: bool = False) -> None:
        duplicate, keeper = sorted(pair, key=lambda each: str(each.pk) == kept)
        merge(person(request), duplicate, keeper, reason, drop_conflicts=drop_conflicts)

    if succeeds(form, merge_them):
        return done(request, _("The two establishments are merged."), "review:duplicates")
    return render(request, "review/merge.html", {"form": form, "pair": pair})
