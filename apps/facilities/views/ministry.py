"""The ministry's directory and its queue of requests."""

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.facilities.forms.searches import DirectoryForm, SearchForm
from apps.facilities.models import Closure, Status
from apps.facilities.search import search
from apps.facilities.selectors import changes_visible_to, establishments_visible_to, operators_visible_to
from apps.facilities.views.common import ministry_only
from apps.support.ui.paging import page_of

SEARCHED = ["name", "city", "npri_id", "naics_code", "external_id", "operator__organization__name", "operator__neq"]


def establishments(request: HttpRequest) -> HttpResponse:
    ministry_only(request)
    form = DirectoryForm(request.GET)
    chosen = {name: form.value(name) for name in ("sector", "region") if form.value(name)}
    found = search(establishments_visible_to(request.user), form.value("q"), SEARCHED).filter(**chosen)
    if form.value("unclaimed"):
        found = found.filter(operator=None)
    context = {"title": _("Establishments"), "form": form, "page": page_of(request, found)}
    return render(request, "facilities/directory_establishments.html", context)


def operators(request: HttpRequest) -> HttpResponse:
    ministry_only(request)
    form = SearchForm(request.GET)
    found = search(operators_visible_to(request.user), form.value("q"), ["organization__name", "neq", "city"])
    found = found.annotate(establishment_count=Count("establishments")).order_by("organization__name", "pk")
    context = {"title": _("Operators"), "form": form, "page": page_of(request, found)}
    return render(request, "facilities/directory_operators.html", context)


def requests(request: HttpRequest) -> HttpResponse:
    """Registrations, claims, changes of operator and closures, oldest first."""
    ministry_only(request)
    pending = [
        *operators_visible_to(request.user).filter(status=Status.PENDING),
        *changes_visible_to(request.user).filter(status=Status.PENDING),
        *Closure.objects.filter(status=Status.PENDING).select_related("establishment"),
    ]
    page = page_of(request, sorted(pending, key=lambda each: each.requested_at))
    return render(request, "facilities/requests.html", {"page": page})
