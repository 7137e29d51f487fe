from django.http import HttpRequest
from django.utils import timezone

from apps.declarations.access import regimes_reviewed_by
from apps.edition_effects.trials import effects_in, trial_of, untried_in
from apps.editions.models import StoredEdition
from apps.ui.paging import page_of
from apps.ui.slots import Panel, fills


@fills("edition_review")
def effects(request: HttpRequest, stored: StoredEdition) -> Panel | None:
    if not stored.is_open:
        return None
    trial = trial_of(stored, timezone.now())
    found = effects_in(trial).select_related("version__declaration__establishment")
    in_order = found.order_by("-failed", "-changes", "version__declaration__establishment__name", "pk")
    context = {
        "trial": trial,
        "may_open": stored.regime in regimes_reviewed_by(request.user),
        "page": page_of(request, in_order),
        "changed": found.filter(changes=True).count(),
        "untried": untried_in(trial).count(),
    }
    return Panel("edition_effects/_effects.html", context)
