"""A declaration's own page: the tasks left in its draft, and its versions."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_list_or_404, redirect, render
from django.utils import timezone

from apps.declarations.access import (
    EDITORS,
    audiences_of,
    events_visible_to,
    is_filer,
    versions_signed_for,
    versions_visible_to,
)
from apps.declarations.content import content_of_version
from apps.declarations.draft_content import edition_of
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.filings import Filing, filings_of
from apps.declarations.loading import declaration_with_id
from apps.declarations.models import Declaration, Draft, Event, Status
from apps.declarations.readiness import blockers
from apps.declarations.task_list import tasks_of
from apps.declarations.views.lookups import is_visible, visible_declaration
from apps.ministry.editions.governing import electable_editions, is_confirmed
from apps.support.accounts.models import Role
from apps.support.accounts.roles import is_ministry
from apps.support.database.compiled import compiled
from apps.support.ui.paging import page_of

LATEST_EVENTS = 5


def declaration_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = declaration_with_id(declaration_id)
    if declaration is None or not is_visible(request, declaration):
        # A former operator, who comes from a version that it signed.
        kept = get_list_or_404(versions_signed_for(request.user), declaration=declaration_id)
        return redirect(kept[0].declaration.establishment)
    filer = is_filer(request.user, declaration)
    may_edit = filer and is_filer(request.user, declaration, *EDITORS)
    filing = _filing(declaration)
    versions = filing.versions.values() if filer else versions_visible_to(request.user).filter(declaration=declaration)
    context = {
        "declaration": declaration,
        "may_edit": may_edit,
        "versions": list(versions),
        "events": _latest_events(declaration.pk, audiences_of(request.user, declaration)),
        "in_force": content_of_version(declaration.in_force) if declaration.in_force else None,
        "voiding": filing.standing_voiding,
        "draft": None,
        "establishment_url": declaration.establishment.get_absolute_url() if filer or is_ministry(request.user) else "",
    }
    if filer and hasattr(declaration, "draft"):
        context |= _draft_context(request, declaration.draft, may_edit)
    return render(request, "declarations/declaration.html", context)


def history_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = visible_declaration(request, declaration_id)
    page = page_of(request, events_visible_to(request.user, declaration))
    return render(request, "declarations/history.html", {"declaration": declaration, "page": page})


def _filing(declaration: Declaration) -> Filing:
    """From the establishment's filings, which the rest of the page reads too."""
    filings = filings_of([declaration.establishment_id], declaration.regime)
    own = (filing for filing in filings if filing.declaration == declaration)
    return next(own, Filing(declaration, {}, [], Status.DRAFT, None))


@compiled
def _latest_events(declaration_id: UUID, audiences: list[str]) -> QuerySet[Event]:
    events = Event.objects.filter(declaration=declaration_id, audience__in=audiences)
    return events.select_related("actor")[:LATEST_EVENTS]


def _draft_context(request: HttpRequest, draft: Draft, may_edit: bool) -> dict[str, Any]:
    declaration, content = draft.declaration, content_to_sign(draft)
    found = blockers(declaration, content)
    due_on = None if draft.corrects_id else content.regime.due_on(declaration, content.edition)
    return {
        "draft": draft,
        "content": content,
        "tasks": tasks_of(
            declaration, content, found, may_edit=may_edit, may_sign=is_filer(request.user, declaration, Role.SIGNATORY)
        ),
        "other_blockers": [blocker for blocker in found if blocker.task == "regime"],
        "due_on": due_on,
        "overdue": bool(due_on and due_on < timezone.localdate()),
        "edition_confirmed": is_confirmed(content.edition, declaration.year),
        "edition_changed": draft.known_edition not in (content.edition.id, edition_of(draft).id),
        "may_elect": not draft.corrects_id and electable_editions(declaration.regime, declaration.year),
    }
