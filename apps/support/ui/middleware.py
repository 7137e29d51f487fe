from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import get_user
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation
from django.utils.cache import patch_vary_headers

from apps.common.text import LANGUAGES

CHOSEN_BEFORE_SIGN_IN = "chosen_language"


def save_language(user: Any, language: str) -> None:
    user.language = language
    user.save(update_fields=["language"])


class LanguageMiddleware:
    """The signed-in person's language, else the one chosen in this browser, else French. Accept-Language has no say."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # The user is needed now anyway, and each use of the lazy one goes through its proxy.
        request.user = get_user(request)
        if request.user.is_authenticated and CHOSEN_BEFORE_SIGN_IN in request.session:
            save_language(request.user, request.session.pop(CHOSEN_BEFORE_SIGN_IN))
        chosen = getattr(request.user, "language", None) or request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        request.LANGUAGE_CODE = chosen if chosen in LANGUAGES else settings.LANGUAGE_CODE
        translation.activate(request.LANGUAGE_CODE)
        response = self.get_response(request)
        response.headers.setdefault("Content-Language", request.LANGUAGE_CODE)
        patch_vary_headers(response, ["Cookie"])
        return response
