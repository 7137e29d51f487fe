from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import Role
from apps.support.accounts.roles import is_ministry
from apps.support.ui.slots import Link, fills


@fills("navigation", order=95)
def undelivered_mail(request: HttpRequest) -> list[Link]:
    is_administrator = is_ministry(request.user, Role.ADMINISTRATOR)
    return [Link(_("Undelivered mail"), reverse("operations:undelivered_mail"))] if is_administrator else []
