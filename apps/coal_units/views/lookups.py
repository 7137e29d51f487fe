from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.coal_units.access import filings_visible_to, is_federal_reviewer, units_visible_to
from apps.coal_units.models import Filing, Unit
from apps.declarations.errors import RefusedError
from apps.storage.errors import StorageError
from apps.ui.slots import Link


def visible_unit(request: HttpRequest, unit_id: UUID) -> Unit:
    return get_object_or_404(units_visible_to(request.user), pk=unit_id)


def visible_filing(request: HttpRequest, filing_id: UUID) -> Filing:
    return get_object_or_404(filings_visible_to(request.user), pk=filing_id)


def crumbs_above(request: HttpRequest, unit: Unit) -> list[Link]:
    if is_federal_reviewer(request.user):
        return [Link(_("Home"), "/"), Link(_("Coal-fired units"), reverse("coal_units:desk"))]
    return [Link(_("Home"), "/"), Link(unit.establishment.name, unit.establishment.get_absolute_url())]


def crumbs_to(request: HttpRequest, unit: Unit, filing: Filing | None = None) -> list[Link]:
    last = [Link(str(filing.rules.title), filing.get_absolute_url())] if filing else []
    return [*crumbs_above(request, unit), Link(unit.name, unit.get_absolute_url()), *last]


def refusals_shown(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Say why an act was refused, on the page of the filing or the unit."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            return view(request, **arguments)
        except (RefusedError, StorageError) as refusal:
            messages.error(request, str(refusal))
        if "filing_id" in arguments:
            return redirect("coal_units:filing", arguments["filing_id"])
        return redirect("coal_units:unit", arguments["unit_id"])

    return guarded
