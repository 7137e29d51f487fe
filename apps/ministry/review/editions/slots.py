from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import regimes_administered_by
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.ministry.editions.governing import governing_editions
from apps.ministry.editions.models import State, StoredEdition
from apps.ministry.review.report_years import first_year
from apps.protocols.editions.superseding import editions_lacked
from apps.support.ui.slots import Link, Panel, fills

MOST_SHOWN = 5


@fills("navigation", order=60)
def editions_link(request: HttpRequest) -> Link | None:
    return Link(_("Editions"), reverse("editions:index")) if regimes_administered_by(request.user) else None


@fills("home", order=15)
def proposals_waiting(request: HttpRequest) -> Panel | None:
    if not (regimes := regimes_administered_by(request.user)):
        return None
    proposed = StoredEdition.objects.filter(regime__in=regimes, state=State.PROPOSED)
    waiting = proposed.exclude(proposed_by=request.user.pk).select_related("proposed_by").defer("text")
    shown = list(waiting.order_by("proposed_at")[:MOST_SHOWN])
    return Panel("editions/_waiting.html", {"waiting": shown}) if shown else None


@fills("editions", order=5)
def outdated_editions(request: HttpRequest) -> Panel | None:
    years = range(first_year(), timezone.localdate().year + 1)
    governing = [
        pair for regime in regimes_administered_by(request.user) for pair in governing_editions(regime, years).items()
    ]
    outdated = {edition.id: edition for year, edition in governing if editions_lacked(edition, year)}
    return Panel("editions/_outdated.html", {"editions": list(outdated.values())}) if outdated else None


@fills("draft", order=5)
def rules_lacked(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    lacked = [] if content.correction else editions_lacked(content.edition, declaration.year)
    return Panel("editions/_draft_lacks.html", {"later": lacked[-1]}) if lacked else None
