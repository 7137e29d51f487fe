from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import User
from apps.support.privacy.models import Notice
from apps.support.privacy.services.closing import is_anonymized
from apps.support.ui.slots import Link, Panel, fills

# The pages that ask for a person's name or contact details. Signing in through the provider opens an account.
COLLECTING = {
    "account_login",
    "account_signup",
    "socialaccount_signup",
    "socialaccount_connections",
    "accounts:invitation",
    "accounts:invite",
    "accounts:replace_administrator",
    "accounts:edit_profile",
    "facilities:register",
    "facilities:edit_operator",
    "facilities:add_establishment",
    "facilities:edit_establishment",
    "facilities:edit_tenure",
    "verification:register",
    "verification:edit_body",
}


@fills("footer", order=10)
def notice_link() -> Link:
    return Link(_("Privacy notice"), reverse("privacy:notice"))


@fills("page_end")
def notice_where_collected(request: HttpRequest) -> Panel | None:
    if request.resolver_match and request.resolver_match.view_name in COLLECTING:
        return Panel("privacy/_collection.html", {"notice": Notice.objects.first()})
    return None


@fills("profile", order=90)
def own_information(request: HttpRequest) -> Panel:
    return Panel("privacy/_profile.html", {})


@fills("person")
def account_state(request: HttpRequest, person: User) -> Panel | None:
    if person == request.user:
        return None
    suspended = [] if person.is_active else person.memberships.filter(ended_at=None).select_related("organization")
    context = {"person": person, "suspended": suspended, "is_anonymized": is_anonymized(person)}
    return Panel("privacy/_person.html", context)


@fills("people")
def notice_to_write(request: HttpRequest) -> Panel | None:
    return None if Notice.objects.exists() else Panel("privacy/_unpublished.html", {})
