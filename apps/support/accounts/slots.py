from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import held_by
from apps.support.ui.slots import Link, fills


@fills("navigation", order=90)
def administration(request: HttpRequest) -> list[Link]:
    roles = {held.role for held in held_by(request.user, kind=Organization.Kind.MINISTRY)}
    links = [Link(_("People"), reverse("accounts:people"))] if Role.ADMINISTRATOR in roles else []
    return [*links, Link(_("Audit trail"), reverse("accounts:audit_all"))] if roles else []
