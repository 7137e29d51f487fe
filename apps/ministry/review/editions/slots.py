from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.access import regimes_administered_by
from apps.ministry.editions.models import State, StoredEdition
from apps.support.ui.slots import Link, Panel, fills

MOST_SHOWN = 5


@fills("navigation", order=60)
def editions_link(request: HttpRequest) -> Link | None:
    return Link(_("Editions"), reverse("editions:index")) if regimes_administered_by(request.user) else None


@fills("home", order=15)
def proposals_waiting(request: HttpRequest) -> Panel | None:
    proposed = StoredEdition.objects.filter(regime__in=regimes_administered_by(request.user), state=State.PROPOSED)
    waiting = proposed.exclude(proposed_by=request.user.pk).select_related("proposed_by").defer("text")
    shown = list(waiting.order_by("proposed_at")[:MOST_SHOWN])
    return Panel("editions/_waiting.html", {"waiting": shown}) if shown else None
