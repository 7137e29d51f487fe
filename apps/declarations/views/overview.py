"""A declaration's own page: the tasks left in its draft, and its versions."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.models import Role
from apps.accounts.roles import is_ministry
from apps.declarations.access import EDITORS, events_visible_to, is_filer, versions_visible_to
from apps.declarations.content import Content, content_of_version
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Declaration, Draft
from apps.declarations.readiness import Blocker, blockers
from apps.declarations.views.lookups import visible_declaration
from apps.editions.governing import electable_editions, is_confirmed
from apps.ui.paging import page_of

LATEST_EVENTS = 5


@dataclass(frozen=True)
class Task:
    label: str
    url: str
    hint: str
    status: str
    tone: str = "neutral"


def declaration_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = visible_declaration(request, declaration_id)
    filer = is_filer(request.user, declaration)
    context = {
        "declaration": declaration,
        "may_edit": filer and is_filer(request.user, declaration, *EDITORS),
        "versions": versions_visible_to(request.user).filter(declaration=declaration),
        "events": events_visible_to(request.user, declaration)[:LATEST_EVENTS],
        "in_force": content_of_version(declaration.in_force) if declaration.in_force else None,
        "draft": None,
        "establishment_url": declaration.establishment.get_absolute_url() if filer or is_ministry(request.user) else "",
    }
    if filer and hasattr(declaration, "draft"):
        context |= _draft_context(request, declaration.draft)
    return render(request, "declarations/declaration.html", context)


def history_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = visible_declaration(request, declaration_id)
    page = page_of(request, events_visible_to(request.user, declaration))
    return render(request, "declarations/history.html", {"declaration": declaration, "page": page})


def _draft_context(request: HttpRequest, draft: Draft) -> dict[str, Any]:
    declaration, content = draft.declaration, content_of_draft(draft)
    found = blockers(declaration, content)
    due_on = None if draft.corrects_id else content.regime.due_on(declaration, content.edition)
    return {
        "draft": draft,
        "content": content,
        "tasks": _tasks(declaration, content, found, is_filer(request.user, declaration, Role.SIGNATORY)),
        "other_blockers": [blocker for blocker in found if blocker.task == "regime"],
        "due_on": due_on,
        "overdue": bool(due_on and due_on < timezone.localdate()),
        "edition_confirmed": is_confirmed(content.edition, declaration.year),
        "edition_changed": draft.known_edition != content.edition.id,
        "may_elect": not draft.corrects_id and electable_editions(declaration.regime, declaration.year),
    }


def _tasks(declaration: Declaration, content: Content, found: list[Blocker], signatory: bool) -> list[Task]:
    def page(name: str) -> str:
        return reverse(f"declarations:{name}", args=[declaration.pk])

    def task(key: str, label: str, url: str, hint: str, status: str = "", tone: str = "success") -> Task:
        if problems := [blocker.message for blocker in found if blocker.task == key]:
            return Task(label, url, " ".join(problems), _("To do"), "warning")
        return Task(label, url, hint, status or _("Done"), tone)

    def optional(count: int) -> tuple[str, str]:
        return (_("Done"), "success") if count else (_("If it applies"), "neutral")

    sources, documents = content.result.sources, len(content.documents)
    unfinished = sum(not source.calculated for source in sources)
    warnings = sum(finding.severity == "warning" for finding in content.result.findings)
    if not sources:
        progress = _("Add each thing that emits, and enter its data."), _("To do"), "warning"
    elif unfinished:
        hint = _("Sources not yet calculated: %(unfinished)s of %(count)s.") % {
            "unfinished": unfinished,
            "count": len(sources),
        }
        progress = hint, _("In progress"), "info"
    else:
        progress = (
            ngettext("%(count)s source.", "%(count)s sources.", len(sources)) % {"count": len(sources)},
            _("Done"),
            "success",
        )

    tasks = [
        task(
            "identity",
            _("Describe the establishment"),
            declaration.establishment.get_absolute_url(),
            _("Its address, numbers, activities and contacts."),
        ),
        task("sources", _("Enter the sources of emissions"), page("sources"), *progress),
    ]
    if title := content.regime.sections_title:
        unread = any(
            finding.severity == "error" and finding.field and not finding.source for finding in content.result.findings
        )
        state = (
            (_("To do"), "warning") if unread else optional(len(content.result.tables) + len(content.result.entered))
        )
        tasks.append(task("sections", str(title), page("sections"), "", *state))
    attached = ngettext("%(count)s document.", "%(count)s documents.", documents) % {"count": documents}
    tasks.append(
        task(
            "documents",
            _("Add supporting documents and notes"),
            page("documents"),
            attached if documents else "",
            *optional(documents),
        )
    )
    worth_a_look = ngettext("%(count)s warning is worth a look.", "%(count)s warnings are worth a look.", warnings) % {
        "count": warnings
    }
    checks = (
        (worth_a_look, _("To read"), "info") if warnings else (_("No error or breach is left."), _("Done"), "success")
    )
    tasks.append(task("findings", _("Go through the checks"), page("findings"), *checks))
    if content.correction:
        tasks.append(
            task("notice", _("Write the notice of correction"), page("correction"), _("What changed, and why."))
        )
    state = (_("Not ready"), "neutral") if found else (_("Ready"), "info")
    hint = _("You get a receipt at once.") if signatory else _("A signatory of the operator signs.")
    return [*tasks, task("sign", _("Review and sign"), page("sign"), hint, *state)]
