from functools import partial

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from apps.support.accounts.acting import person, posted, succeeds
from apps.support.accounts.forms.people import ProfileForm
from apps.support.accounts.provider_accounts import uses_provider
from apps.support.accounts.second_factor import has_second_factor
from apps.support.accounts.selectors import current_memberships
from apps.support.accounts.services.people import update_profile
from apps.support.ui import slots
from apps.support.ui.pages import form_page


def profile(request: HttpRequest) -> HttpResponse:
    user = person(request)
    added = slots.contents("profile", request)
    context = {
        # The links are ways to join an organization, so they go under that heading.
        "links": [item for item in added if isinstance(item, slots.Link)],
        "panels": [item for item in added if isinstance(item, slots.Panel)],
        "memberships": current_memberships().filter(user=user),
        "has_second_factor": has_second_factor(user),
        "has_provider": bool(settings.SOCIALACCOUNT_PROVIDERS),
        "uses_provider": uses_provider(user),
    }
    return render(request, "accounts/profile.html", context)


def edit_profile(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = ProfileForm(posted(request), initial={"name": user.name, "language": user.language})
    if succeeds(form, partial(update_profile, user)):
        with translation.override(user.language):
            messages.success(request, _("Your details were saved."))
        return redirect("accounts:profile")
    return form_page(request, form, title=_("Change your details"), cancel_url=reverse("accounts:profile"))
