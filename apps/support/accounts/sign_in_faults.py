"""What allauth's pages have no answer of their own to."""

from collections.abc import Callable
from typing import Any

from allauth.socialaccount.helpers import render_authentication_error
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from apps.support.accounts.encryption import UnreadableSecretError
from apps.support.accounts.models import User
from apps.support.accounts.provider_accounts import NO_PASSWORD, uses_provider
from apps.support.accounts.provider_client import ProviderError

PASSWORD_PAGES = {"account_set_password", "account_change_password"}


class SignInFaultsMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_arguments: Any) -> HttpResponse | None:
        route, user = request.resolver_match, request.user
        if route and route.view_name in PASSWORD_PAGES and isinstance(user, User) and uses_provider(user):
            messages.info(request, NO_PASSWORD)
            return redirect("accounts:profile")
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, ProviderError):
            return render_authentication_error(request, None, exception=exception)
        if isinstance(exception, UnreadableSecretError):
            messages.error(request, exception.messages[0])
            return redirect("mfa_index")
        return None
