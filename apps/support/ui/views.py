from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from apps.common.text import LANGUAGES
from apps.support.ui import slots
from apps.support.ui.keeping.origin import FormOrigin
from apps.support.ui.keeping.store import Cause, keep, offer_again
from apps.support.ui.middleware import CHOSEN_BEFORE_SIGN_IN, save_language


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return render(request, "ui/welcome.html")
    return render(request, "ui/home.html", {"panels": slots.contents("home", request)})


@login_not_required
@require_POST
def switch_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("_language")
    if language not in LANGUAGES:
        return HttpResponseBadRequest()
    if request.user.is_authenticated:
        save_language(request.user, language)
    else:
        request.session[CHOSEN_BEFORE_SIGN_IN] = language
    origin = FormOrigin.of(request)
    page = keep(request, origin, Cause.LANGUAGE) if origin else request.POST.get("_page", "")
    response = redirect(page if page.startswith("/") and url_has_allowed_host_and_scheme(page, None) else "/")
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        language,
        max_age=settings.LANGUAGE_COOKIE_AGE,
        secure=request.is_secure(),
        httponly=True,
        samesite="Lax",
    )
    return response


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab renews the token. A form that we served to a known person is shown again."""
    if (origin := FormOrigin.of(request)) and origin.person:
        return offer_again(request, origin)
    return render(request, "403_csrf.html", status=403)
