from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.support.ui.slots import Link, Panel, fills


@fills("navigation", order=80)
def reference(request: HttpRequest) -> Link:
    return Link(_("Reference"), reverse("reference:index"))


@fills("footer")
def in_footer() -> Link:
    return Link(_("Methods, factors and calculator"), reverse("reference:index"))


@fills("welcome")
def on_welcome_page(request: HttpRequest) -> Panel:
    return Panel("reference/_welcome.html", {})
