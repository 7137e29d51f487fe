from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.facilities.models import Establishment, Operator
from apps.support.accounts.roles import is_ministry
from apps.support.ui.slots import Link


def allow(permitted: bool) -> None:
    """Spares someone a form that the service would refuse."""
    if not permitted:
        raise PermissionDenied


def ministry_only(request: HttpRequest) -> None:
    if not is_ministry(request.user):
        raise Http404


def trail(request: HttpRequest, operator: Operator | None, establishment: Establishment | None = None) -> list[Link]:
    links = [Link(_("Home"), "/")]
    if is_ministry(request.user):
        links.append(Link(_("Directory"), reverse("facilities:directory")))
    return links + [Link(each.name, each.get_absolute_url()) for each in (operator, establishment) if each]
