"""Finding what a page is about. A stranger gets 404; a member without the right role gets 403."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.support.accounts.models import Role
from apps.support.ui.slots import Link
from apps.verification.access import mandates_given_to, require_member
from apps.verification.models import Mandate


def given_mandate(request: HttpRequest, mandate_id: UUID, *roles: Role, **conditions: Any) -> Mandate:
    mandate = get_object_or_404(mandates_given_to(request.user), pk=mandate_id, **conditions)
    require_member(request.user, mandate.body, *roles)
    return mandate


def accepted_mandate(request: HttpRequest, mandate_id: UUID, *roles: Role) -> Mandate:
    """Before acceptance and after withdrawal, the working file does not open."""
    return given_mandate(request, mandate_id, *roles, status=Mandate.Status.ACCEPTED)


def under(parent: object, url: str) -> dict[str, Any]:
    """`form_page`'s options for a page below `parent`'s."""
    return {"caption": parent, "cancel_url": url, "crumbs": [Link(_("Home"), "/"), Link(str(parent), url)]}


def under_mandate(mandate: Mandate) -> dict[str, Any]:
    return under(mandate, mandate.get_absolute_url())
