from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.facilities.models import Closure, Operator, OperatorChange, Status
from apps.facilities.selectors import DESCRIBERS, operator_ids_of, operators_of
from apps.support.accounts.roles import is_ministry, organizations_of
from apps.support.ui.slots import Link, Panel, fills


@fills("navigation", order=30)
def navigation(request: HttpRequest) -> list[Link]:
    if is_ministry(request.user):
        return [
            Link(_("Directory"), reverse("facilities:directory")),
            Link(_("Requests"), reverse("facilities:requests")),
        ]
    match operator_ids_of(request.user):
        case [only]:
            return [Link(_("Operator"), reverse("facilities:operator", args=[only]))]
        case [_first, *_others]:
            return [Link(_("Operators"), reverse("facilities:operators"))]
    return []


@fills("home", order=20)
def first_steps(request: HttpRequest) -> Panel | None:
    if not organizations_of(request.user).exists():
        return Panel("facilities/home_register.html", {})
    # An approved operator is listed until it has had an establishment, and only to those who can add one.
    without_establishment = Q(
        establishments=None, tenures=None, organization__in=organizations_of(request.user, *DESCRIBERS)
    )
    operators = operators_of(request.user).filter(~Q(status=Status.APPROVED) | without_establishment)
    return Panel("facilities/home_first_steps.html", {"operators": operators}) if operators else None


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
