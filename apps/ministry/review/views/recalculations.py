from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.common.version import __version__
from apps.declarations.access import regimes_reviewed_by
from apps.ministry.review.checks.recalculating import in_force, not_yet_recalculated
from apps.ministry.review.models import Recalculation
from apps.support.ui.paging import page_of


def recalculations(request: HttpRequest) -> HttpResponse:
    if not (regimes := regimes_reviewed_by(request.user)):
        raise PermissionDenied
    differing = Recalculation.objects.filter(version__in=in_force(regimes), outcome__isnull=False)
    listed = differing.select_related("version__declaration__case").order_by(
        "-version__declaration__year", "version__declaration__case__folded_name", "pk"
    )
    context = {
        "page": page_of(request, listed),
        "waiting": not_yet_recalculated(in_force(regimes)).count(),
        "release": __version__,
    }
    return render(request, "review/recalculations.html", context)
