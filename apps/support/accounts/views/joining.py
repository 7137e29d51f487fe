"""The page that an invitation links to."""

from functools import partial

from allauth.account.utils import perform_login
from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from apps.common.text import current_language
from apps.support.accounts.acting import done, posted, succeeds
from apps.support.accounts.forms.people import NewAccountForm
from apps.support.accounts.limits import limit_in_words
from apps.support.accounts.models import User
from apps.support.accounts.services import invitations
from apps.support.accounts.services.people import confirmed_account


@login_not_required
@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    now, user = timezone.now(), request.user
    if (offer := invitations.find(token, now)) is None:
        return render(request, "accounts/invitation_closed.html", status=404)
    welcome = _("You are now a member of %(organization)s.") % {"organization": offer.organization}
    form: forms.Form | None = None
    if isinstance(user, User) and user.email.lower() == offer.email:
        form = forms.Form(posted(request))
        if succeeds(form, partial(invitations.accept, user, token, now=now)):
            return done(request, welcome, "ui:home")
    elif user.is_anonymous and not confirmed_account(offer.email):
        form = NewAccountForm(posted(request), email=offer.email)

        def open_account(name: str, password1: str, password2: str) -> None:
            invitations.accept_with_new_account(
                token, name=name, password=password1, language=current_language(), now=now
            )

        if succeeds(form, open_account):
            messages.success(request, welcome)
            return perform_login(request, confirmed_account(offer.email))
    context = {"invitation": offer, "form": form, "limit": limit_in_words(offer.organization, offer.establishments)}
    return render(request, "accounts/invitation.html", context)
