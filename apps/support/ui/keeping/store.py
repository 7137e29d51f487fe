"""Unsaved values, held in the session until their form is shown again."""

from dataclasses import asdict, dataclass
from enum import StrEnum
from secrets import token_urlsafe

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.utils.encoding import escape_uri_path
from django_htmx.http import HttpResponseClientRedirect

from apps.support.ui.keeping.autosaving import is_live
from apps.support.ui.keeping.origin import LANGUAGE_FIELD, FormOrigin

PARAMETER = "kept"
_SESSION_KEY = "kept_forms"
_MOST_KEPT = 8


class Cause(StrEnum):
    LANGUAGE = "language"
    SIGN_IN = "sign_in"


@dataclass(frozen=True)
class Kept:
    person: int | None
    path: str
    form: str
    values: dict[str, list[str]]
    language: str
    cause: str
    had_files: bool


def keep(request: HttpRequest, origin: FormOrigin, cause: Cause) -> str:
    """Hold the posted values, and give the address that shows them."""
    unkept = {"csrfmiddlewaretoken", *origin.unkept}
    # A name that starts with `_` is the page's own, such as a pressed button, which must not be replayed.
    values = {name: given for name, given in request.POST.lists() if name not in unkept and not name.startswith("_")}
    path, _mark, query = origin.page.partition("?")
    language = request.POST.get(LANGUAGE_FIELD, "")
    kept = Kept(origin.person, path, origin.form, values, language, cause, had_files=bool(request.FILES))
    key = token_urlsafe(9)
    held = [*request.session.get(_SESSION_KEY, []), [key, asdict(kept)]]
    request.session[_SESSION_KEY] = held[-_MOST_KEPT:]
    return f"{path}?{query}{'&' if query else ''}{PARAMETER}={key}"


def offer_again(request: HttpRequest, origin: FormOrigin) -> HttpResponse:
    """Answer a POST that cannot be taken now by showing its form again, once its author is signed in."""
    if is_live(request):
        # The page still has its values, and says that they are not saved.
        return HttpResponse(status=403)
    page = keep(request, origin, Cause.SIGN_IN)
    url = page if request.user.is_authenticated else redirect_to_login(page).url
    return HttpResponseClientRedirect(url) if "HX-Request" in request.headers else HttpResponseRedirect(url)


def kept_for(request: HttpRequest) -> Kept | None:
    if request.method != "GET" or PARAMETER not in request.GET:
        return None
    stored = dict(request.session.get(_SESSION_KEY, [])).get(request.GET[PARAMETER])
    if stored and (stored["person"], stored["path"]) == (request.user.pk, escape_uri_path(request.path)):
        return Kept(**stored)
    return None


def kept_values(request: HttpRequest, form: str | None = None) -> QueryDict | None:
    """The unsaved values about to be put back in this page, for a form whose fields depend on them."""
    if (kept := kept_for(request)) is None or form not in (None, kept.form):
        return None
    values = QueryDict(mutable=True)
    for name, given in kept.values.items():
        values.setlist(name, given)
    return values


def forget(request: HttpRequest, origin: FormOrigin) -> None:
    """The form was sent for good, so its older values must not come back."""
    if held := request.session.get(_SESSION_KEY):
        sent = (origin.page.partition("?")[0], origin.form)
        request.session[_SESSION_KEY] = [[key, kept] for key, kept in held if (kept["path"], kept["form"]) != sent]
