from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.support.ui.slots import Link, Panel, fills


@fills("profile")
def tokens_panel(request: HttpRequest) -> Panel:
    return Panel("api/_profile.html", {})


@fills("footer", order=80)
def docs_link() -> Link:
    return Link(_("API"), reverse("api:docs"))
