"""Finding what a page is about. A stranger gets 404; a member without the right role gets 403."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.support.accounts.acting import person
from apps.support.accounts.models import Role
from apps.support.ui.slots import Link
from apps.verification.access import mandate_given_to, require_member
from apps.verification.models import Mandate
from apps.verification.services.common import refuse_reviewer
from apps.verification.team import must_declare

# The fields of the working file that hold someone's own words.
WRITTEN = {
    *("title", "description", "correction", "note", "notes", "text", "procedure", "outcome", "progress", "comments"),
    *("visit_reason", "corrections", "initial_findings", "statement"),
}


class NotAcceptedError(Http404):
    def __init__(self, mandate: Mandate) -> None:
        super().__init__()
        self.mandate = mandate


def given_mandate(request: HttpRequest, mandate_id: UUID, *roles: Role) -> Mandate:
    if (mandate := mandate_given_to(request.user, mandate_id)) is None:
        raise Http404
    require_member(request.user, mandate.body, *roles)
    mandate.version.declaration = mandate.declaration
    return mandate


def accepted_mandate(request: HttpRequest, mandate_id: UUID, *roles: Role) -> Mandate:
    """Before acceptance and after withdrawal, the working file does not open."""
    mandate = given_mandate(request, mandate_id)
    if not mandate.is_accepted:
        raise NotAcceptedError(mandate)
    require_member(request.user, mandate.body, *roles)
    return mandate


def while_accepted(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A page left open, or a link in a mail, may outlive its mandate. The body is told so, and keeps its words."""

    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            return view(request, **arguments)
        except NotAcceptedError as closed:
            typed = [str(text) for name, text in request.POST.items() if name in WRITTEN and str(text).strip()]
            context = {"mandate": closed.mandate, "typed": typed}
            return render(request, "verification/not_accepted.html", context, status=404)

    return checked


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

    return while_accepted(checked)


def to_declaration(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    return redirect(reverse("verification:declare", args=[mandate.pk], query={"next": request.get_full_path()}))


def under(parent: object, url: str) -> dict[str, Any]:
    """`form_page`'s options for a page below `parent`'s."""
    return {"caption": parent, "cancel_url": url, "crumbs": [Link(_("Home"), "/"), Link(str(parent), url)]}


def under_mandate(mandate: Mandate) -> dict[str, Any]:
    return under(mandate, mandate.get_absolute_url())
