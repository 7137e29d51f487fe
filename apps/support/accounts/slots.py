from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import Membership, Organization, Role, User
from apps.support.ui.slots import Link, fills


@fills("navigation", order=90)
def administration(request: HttpRequest) -> list[Link]:
    if not isinstance(request.user, User):
        return []
    held = Membership.objects.active().filter(user=request.user, organization__kind=Organization.Kind.MINISTRY)
    roles = set(held.values_list("role", flat=True))
    links = [Link(_("People"), reverse("accounts:people"))] if Role.ADMINISTRATOR in roles else []
    return [*links, Link(_("Audit trail"), reverse("accounts:audit_all"))] if roles else []
