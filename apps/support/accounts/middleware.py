from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from apps.support.accounts.models import User
from apps.support.accounts.second_factor import has_second_factor, must_have_second_factor

ALWAYS_OPEN = {"ui:language", "help:index", "help:page", "privacy:notice"}


class SecondFactorMiddleware(MiddlewareMixin):
    """Government staff can do nothing but look after their sign-in until they have a second factor."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_arguments: Any) -> HttpResponse | None:
        user, route = request.user, request.resolver_match
        if view.__module__.startswith("allauth.") or (route and route.view_name in ALWAYS_OPEN):
            return None
        if not isinstance(user, User) or not must_have_second_factor(user) or has_second_factor(user):
            return None
        if not len(messages.get_messages(request)):
            messages.info(request, _("Your role requires two-step verification. Set it up to continue."))
        return redirect("mfa_activate_totp")
