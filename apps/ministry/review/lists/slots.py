from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.facilities.models import Establishment
from apps.ministry.review.access import runs_campaigns
from apps.ministry.review.lists.models import Notice
from apps.support.ui.slots import Link, Panel, fills

MOST_NOTICES = 10


@fills("establishment", order=61)
def on_an_establishment(request: HttpRequest, establishment: Establishment) -> list[Link | Panel]:
    if not runs_campaigns(request.user):
        return []
    link = Link(_("Record a quantity determined by the Minister"), reverse("lists:determine", args=[establishment.pk]))
    notices = Notice.objects.filter(establishment=establishment).select_related("mailing").order_by("-pk")
    shown = list(notices[:MOST_NOTICES])
    return [Panel("lists/_notices.html", {"notices": shown}), link] if shown else [link]
