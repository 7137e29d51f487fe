"""Finding what a page is about. A stranger gets 404; a member without the right role gets 403."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from apps.common.errors import RefusedError
from apps.declarations.access import declarations_filed_by, declarations_visible_to, require_filer, versions_visible_to
from apps.declarations.models import Declaration, Draft, DraftSource, Version
from apps.declarations.services.editing import DRAFT_IS_GONE, SOURCE_IS_GONE
from apps.support.accounts.models import Role
from apps.support.storage.errors import StorageError

View = Callable[..., HttpResponseBase]


def visible_declaration(request: HttpRequest, declaration_id: UUID) -> Declaration:
    return get_object_or_404(declarations_visible_to(request.user), pk=declaration_id)


def visible_version(request: HttpRequest, version_id: UUID) -> Version:
    return get_object_or_404(versions_visible_to(request.user), pk=version_id)


def own_declaration(request: HttpRequest, declaration_id: UUID, *roles: Role) -> Declaration:
    declaration = get_object_or_404(declarations_filed_by(request.user), pk=declaration_id)
    if roles:
        require_filer(request.user, declaration, *roles)
    return declaration


def own_draft(request: HttpRequest, declaration_id: UUID, *roles: Role) -> Draft:
    declaration = own_declaration(request, declaration_id, *roles)
    if not hasattr(declaration, "draft"):
        raise RefusedError(str(DRAFT_IS_GONE))
    return declaration.draft


def own_source(request: HttpRequest, declaration_id: UUID, source_id: UUID, *roles: Role) -> DraftSource:
    sources = own_draft(request, declaration_id, *roles).sources
    if request.POST and not sources.filter(identity=source_id).exists():
        raise RefusedError(str(SOURCE_IS_GONE))
    return get_object_or_404(sources, identity=source_id)


def _typed_values(request: HttpRequest) -> list[tuple[str, str]]:
    """What was typed on an editing page whose draft is gone, to be shown rather than lost."""
    if "about-revision" not in request.POST:
        return []
    named = ((re.sub(r"^(inputs\.|about-)", "", name), str(value)) for name, value in request.POST.items())
    technical = re.compile(r"^(csrf|revision$|editor$|proposal$)|(^|[.])_")
    return [(name, value) for name, value in named if value.strip() and not technical.search(name)]


def showing_refusals_on(**pages: str) -> Callable[[View], View]:
    """Say why an act was refused, on the page of the first of these URL parameters that the view has."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            try:
                return view(request, **arguments)
            except (RefusedError, StorageError) as refusal:
                known = next((name for name in pages if name in arguments), None)
                back = reverse(pages[known], args=[arguments[known]]) if known else "/"
                if typed := _typed_values(request):
                    return render(
                        request, "declarations/unsaved.html", {"refusal": refusal, "typed": typed, "back": back}
                    )
                messages.error(request, str(refusal))
                return redirect(back)

        return guarded

    return decorate


refusals_shown = showing_refusals_on(declaration_id="declarations:declaration", version_id="declarations:version")
