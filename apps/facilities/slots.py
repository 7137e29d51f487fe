from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.facilities.models import Closure, Operator, OperatorChange, Status
from apps.facilities.selectors import operator_ids_of
from apps.support.accounts.roles import held_by, is_ministry
from apps.support.ui.slots import Link, Panel, fills


@fills("navigation", order=30)
def navigation(request: HttpRequest) -> list[Link]:
    if is_ministry(request.user):
        return [
            Link(_("Directory"), reverse("facilities:directory")),
            Link(_("Requests"), reverse("facilities:requests")),
        ]
    match operator_ids_of(request.user):
        case []:
            return []
        case [only]:
            return [Link(_("Operator"), reverse("facilities:operator", args=[only]))]
    return [Link(_("Operators"), reverse("facilities:operators"))]


@fills("home", order=20)
def invitation_to_register(request: HttpRequest) -> Panel | None:
    return None if held_by(request.user) else Panel("facilities/home_register.html", {})


@fills("home", order=20)
def pending_requests(request: HttpRequest) -> Panel | None:
    if not is_ministry(request.user):
        return None
    first, *others = (
        model.objects.filter(status=Status.PENDING).order_by().values("pk")
        for model in (Operator, OperatorChange, Closure)
    )
    count = first.union(*others, all=True).count()
    return Panel("facilities/home_requests.html", {"count": count}) if count else None
