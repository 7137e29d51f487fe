"""What every call goes through first: its language, its token, its rate and its size."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone, translation
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.csrf import csrf_exempt
from ninja.security.base import AuthBase

from apps.common.text import LANGUAGES
from apps.declarations.models import Way
from apps.declarations.services.changes import through
from apps.ministry.reference.rate_limit import RateLimit, visitor
from apps.transfer.api.errors import ApiError
from apps.transfer.api.models import Scope
from apps.transfer.api.tokens import token_for

View = Callable[..., HttpResponseBase]

ANONYMOUS_CALLS = RateLimit("api", most=60, seconds=60)
LARGEST_BODY_MB, LARGEST_ANONYMOUS_BODY_MB = 20, 1
_CHALLENGE = {"WWW-Authenticate": "Bearer"}


def gated(view: View) -> View:
    @login_not_required
    @csrf_exempt
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        language = _language(request)
        with translation.override(language):
            try:
                _admit(request)
                with through(Way.API):
                    response = view(request, **arguments)
            except ApiError as refusal:
                response = refusal.response()
            if response.status_code == 405:
                message = _("This address accepts only: %(methods)s.") % {"methods": response["Allow"]}
                response = ApiError(405, "method_not_allowed", message, headers={"Allow": response["Allow"]}).response()
        response["Content-Language"], response["Cache-Control"] = language, "private, no-store"
        patch_vary_headers(response, ["Accept-Language", "Authorization"])
        return response

    return guarded


class Bearer(AuthBase):
    """Requires a token that has a scope."""

    openapi_type = "http"
    openapi_scheme = "bearer"

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        super().__init__()

    def __call__(self, request: HttpRequest) -> bool:
        if not request.user.is_authenticated:
            message = _("This needs a token. Send it in the header “Authorization: Bearer”.")
            raise ApiError(401, "token_required", message, headers=_CHALLENGE)
        if self.scope not in getattr(request, "scopes", ()):
            raise ApiError(403, "scope_missing", _("The token lacks the scope %(scope)s.") % {"scope": self.scope})
        return True


def _language(request: HttpRequest) -> str:
    asked = (tag[:2] for tag, weight in parse_accept_lang_header(request.headers.get("Accept-Language", "")) if weight)
    return next((language for language in asked if language in LANGUAGES), LANGUAGES[0])


def _admit(request: HttpRequest) -> None:
    now, header = timezone.now(), request.headers.get("Authorization", "")
    scheme, _space, secret = header.partition(" ")
    token = token_for(secret.strip(), now) if scheme.lower() == "bearer" else None
    # Whatever session the browser has counts for nothing here.
    request.user = token.user if token else AnonymousUser()
    request.scopes = token.scopes if token else []  # type: ignore[attr-defined]
    if not token and (wait := ANONYMOUS_CALLS.wait(visitor(request), now)):
        message = _("Without a token, the limit is %(count)s calls a minute.") % {"count": ANONYMOUS_CALLS.most}
        raise ApiError(429, "too_many_requests", message, headers={"Retry-After": str(wait)})
    if header and not token:
        raise ApiError(401, "token_invalid", _("The token is unknown, expired or revoked."), headers=_CHALLENGE)
    _read_body(request, LARGEST_BODY_MB if token else LARGEST_ANONYMOUS_BODY_MB)


def _read_body(request: HttpRequest, megabytes: int) -> None:
    length = request.headers.get("Content-Length", "")
    if not length and "Transfer-Encoding" in request.headers:
        raise ApiError(411, "length_required", _("Send the body with a Content-Length header."))
    if not (length.isdecimal() and length.strip("0")):
        return
    if len(length) > 12 or int(length) > megabytes * 1024**2:
        raise ApiError(413, "too_large", _("The body is larger than the limit of %(limit)s MB.") % {"limit": megabytes})
    if request.content_type != "application/json":
        raise ApiError(415, "not_json", _("Send the body with the header “Content-Type: application/json”."))
    # Django's own limit on a body is meant for forms, and is lower.
    request._body = request.read()
