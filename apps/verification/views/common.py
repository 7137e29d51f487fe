"""Finding what a page is about. A stranger gets 404; a member without the right role gets 403."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.support.accounts.acting import person
from apps.support.accounts.models import Role
from apps.support.ui.slots import Link
from apps.verification.access import mandates_given_to, require_member
from apps.verification.models import Mandate
from apps.verification.services.common import refuse_reviewer
from apps.verification.team import must_declare


def given_mandate(request: HttpRequest, mandate_id: UUID, *roles: Role, **conditions: Any) -> Mandate:
    mandate = get_object_or_404(mandates_given_to(request.user), pk=mandate_id, **conditions)
    require_member(request.user, mandate.body, *roles)
    mandate.version.declaration = mandate.declaration
    return mandate


def accepted_mandate(request: HttpRequest, mandate_id: UUID, *roles: Role) -> Mandate:
    """Before acceptance and after withdrawal, the working file does not open."""
    return given_mandate(request, mandate_id, *roles, status=Mandate.Status.ACCEPTED)


def for_the_team(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Gives the view its mandate. Whoever would be refused at the save is told before they type."""

    @wraps(view)
    def checked(request: HttpRequest, mandate_id: UUID, **arguments: Any) -> HttpResponse:
        mandate = accepted_mandate(request, mandate_id, Role.VERIFIER)
        if request.method != "POST":
            try:
                refuse_reviewer(person(request), mandate)
            except RefusedError as refusal:
                messages.error(request, str(refusal))
                return redirect(mandate)
            if must_declare(request.user, mandate):
                return to_declaration(request, mandate)
        return view(request, mandate, **arguments)

    return checked


def to_declaration(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    return redirect(reverse("verification:declare", args=[mandate.pk], query={"next": request.get_full_path()}))


def under(parent: object, url: str) -> dict[str, Any]:
    """`form_page`'s options for a page below `parent`'s."""
    return {"caption": parent, "cancel_url": url, "crumbs": [Link(_("Home"), "/"), Link(str(parent), url)]}


def under_mandate(mandate: Mandate) -> dict[str, Any]:
    return under(mandate, mandate.get_absolute_url())
