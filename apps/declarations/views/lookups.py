"""Finding what a page is about. A stranger gets 404; a member without the right role gets 403."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from apps.common.errors import RefusedError
from apps.declarations.access import (
    declarations_visible_to,
    is_filer,
    require_filer,
    versions_visible_to,
)
from apps.declarations.loading import declaration_with_id
from apps.declarations.models import Declaration, Draft, DraftSource, Version
from apps.declarations.services.editing import SOURCE_IS_GONE, AlreadyFiledError, draft_is_gone
from apps.support.accounts.models import Role
from apps.support.database.compiled import compiled
from apps.support.storage.errors import StorageError

View = Callable[..., HttpResponseBase]


def visible_declaration(request: HttpRequest, declaration_id: UUID) -> Declaration:
    declaration = declaration_with_id(declaration_id)
    if declaration is None or not is_visible(request, declaration):
        raise Http404
    return declaration


def is_visible(request: HttpRequest, declaration: Declaration) -> bool:
    user = request.user
    return is_filer(user, declaration) or declarations_visible_to(user).filter(pk=declaration.pk).exists()


def visible_version(request: HttpRequest, version_id: UUID) -> Version:
    return get_object_or_404(versions_visible_to(request.user), pk=version_id)


def own_declaration(request: HttpRequest, declaration_id: UUID, *roles: Role) -> Declaration:
    declaration = declaration_with_id(declaration_id)
    if declaration is None or not is_filer(request.user, declaration):
        raise Http404
    if roles:
        require_filer(request.user, declaration, *roles)
    return declaration


def own_draft(request: HttpRequest, declaration_id: UUID, *roles: Role) -> Draft:
    declaration = own_declaration(request, declaration_id, *roles)
    if not hasattr(declaration, "draft"):
        raise draft_is_gone(declaration)
    return declaration.draft


def own_source(request: HttpRequest, declaration_id: UUID, source_id: UUID, *roles: Role) -> DraftSource:
    draft = own_draft(request, declaration_id, *roles)
    if not (found := _sources_named(draft.pk, source_id)):
        raise RefusedError(str(SOURCE_IS_GONE)) if request.POST else Http404
    found[0].draft = draft
    return found[0]


@compiled
def _sources_named(draft_id: UUID, identity: UUID) -> QuerySet[DraftSource]:
    return DraftSource.objects.filter(draft=draft_id, identity=identity)


def _typed_values(request: HttpRequest) -> list[tuple[str, str]]:
    """What was typed on an editing page whose draft is gone, to be shown rather than lost."""
    if "about-revision" not in request.POST:
        return []
    named = ((re.sub(r"^(inputs\.|about-)", "", name), str(value)) for name, value in request.POST.items())
    technical = re.compile(r"^(csrf|revision$|editor$|shown$|replaces$|then$|proposal$)|(^|[.])_")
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
                is_news = isinstance(refusal, AlreadyFiledError) and request.method == "GET"
                (messages.info if is_news else messages.error)(request, str(refusal))
                return redirect(back)

        return guarded

    return decorate


refusals_shown = showing_refusals_on(declaration_id="declarations:declaration", version_id="declarations:version")
