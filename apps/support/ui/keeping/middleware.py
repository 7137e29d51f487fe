from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _

from apps.support.ui.keeping import store
from apps.support.ui.keeping.autosaving import is_automatic, is_live
from apps.support.ui.keeping.origin import LANGUAGE_FIELD, FormOrigin
from apps.support.ui.keeping.repeats import answer_once
from apps.support.ui.typing_language import typed_in


class KeepTypedMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        origin, kept = FormOrigin.of(request), store.kept_for(request)
        if kept:
            _announce(request, kept)
        with typed_in(kept.language if kept else request.POST.get(LANGUAGE_FIELD)):
            if origin and request.path != reverse("ui:language"):
                response = self._receive(request, origin)
            else:
                response = self.get_response(request)
        # Going back must show things as they now are: not a filed declaration as a draft, nor values since replaced.
        if request.user.is_authenticated and not response.has_header("Cache-Control"):
            patch_cache_control(response, private=True, no_store=True)
        return response

    def _receive(self, request: HttpRequest, origin: FormOrigin) -> HttpResponseBase:
        if origin.person not in (None, request.user.pk):
            return store.offer_again(request, origin)
        # Signing in sets a cookie, which a repeated answer would lack.
        may_repeat = origin.person and not is_live(request)
        response = answer_once(request, self.get_response) if may_repeat else self.get_response(request)
        # A request that was refused for its CSRF token has just had its values kept.
        is_taken = isinstance(response, HttpResponseRedirect) or (is_automatic(request) and response.status_code == 200)
        if is_taken and getattr(request, "csrf_processing_done", False):
            store.forget(request, origin)
        return response


def _announce(request: HttpRequest, kept: store.Kept) -> None:
    if kept.cause == store.Cause.SIGN_IN:
        messages.warning(request, _("Your session had expired. What you typed is below: check it and send it again."))
    if kept.had_files:
        messages.warning(request, _("Choose your file again: files are not kept until the form is sent."))
