"""A draft's sources: their list, their form and their calculation."""

from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from msgspec.structs import replace

from apps.declarations.access import EDITORS, is_filer
from apps.declarations.content import Content, Entry
from apps.declarations.draft_content import content_of_draft, edition_of, sources_of
from apps.declarations.forms import EditingForm, SourceForm
from apps.declarations.interruptions import TYPING_INTERRUPTED
from apps.declarations.models import DraftSource
from apps.declarations.proposals import proposals_of, unit_proposals
from apps.declarations.services import sources
from apps.declarations.services.editing import Seen
from apps.declarations.views.autosaving import live_answer, shown_unasked
from apps.declarations.views.frames import page_under
from apps.declarations.views.lookups import own_draft, own_source, refusals_shown
from apps.protocols.engine.registry import method_in
from apps.protocols.greenhouse.sectors import sources_to_consider
from apps.support.accounts.acting import done, person, posted
from apps.support.method_forms.forms import InputsForm
from apps.support.ui.keeping import kept_values
from apps.support.ui.keeping.autosaving import is_live


@refusals_shown
def source_list(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    content = content_of_draft(draft)
    context = {
        "declaration": draft.declaration,
        "content": content,
        "to_consider": sources_to_consider(content.file, content.edition),
        "may_edit": is_filer(request.user, draft.declaration, *EDITORS),
    }
    return render(request, "declarations/sources.html", context)


# Its one write, of the results that it had to calculate, is a single statement.
@transaction.non_atomic_requests
@refusals_shown
def source_page(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    if (source := next((each for each in sources_of(draft) if each.identity == source_id), None)) is None:
        raise Http404
    source.draft = draft
    content, entry = _calculated(source)
    context = {
        "declaration": source.draft.declaration,
        "content": content,
        "entry": entry,
        "source": source,
        "checked": replace(entry.result, proposals=proposals_of(content, entry)),
        "has_breach": any(finding.severity == "breach" for finding in entry.result.findings),
        "may_edit": is_filer(request.user, source.draft.declaration, *EDITORS),
    }
    return render(request, "declarations/source.html", context)


@refusals_shown
def edit_source(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    declaration, edition = source.draft.declaration, edition_of(source.draft)
    if (method := method_in(edition, source.method)) is None:
        return redirect("declarations:change_method", declaration_id, source_id)
    data = posted(request)
    about = SourceForm(source, data)
    inputs_form = partial(InputsForm, method.inputs, edition, declaration.year, importable=True, submit="")
    if data:
        typed = inputs_form(initial=source.inputs, data=data)
        with about.saving(request) as seen:
            source = sources.save_source(
                person(request), source, seen, timezone.now(), inputs=typed.values(), **about.parts()
            )
        if not (about.conflict or is_live(request)):
            if typed.action.startswith("import:"):
                return redirect("imports:start", declaration_id, source_id, typed.action.removeprefix("import:"))
            if not typed.action and about.is_valid():
                return _after_saving(request, source)

    content, entry = _calculated(source)
    found = [] if about.conflict else entry.result.findings
    unasked, offers = shown_unasked(found, source.inputs), unit_proposals(content, entry) if found else []
    context: dict[str, Any] = {"declaration": declaration, "content": content, "offers": offers}
    if data:
        remarks = [each for each in unasked if each.code != TYPING_INTERRUPTED]
        context["checks"] = inputs_form(initial=source.inputs, data=data, findings=remarks) if remarks else None
    if is_live(request):
        return live_answer(request, about, **context)
    shown = found if "check" in request.GET else [] if data else unasked
    form = inputs_form(initial=source.inputs, data=data or kept_values(request), findings=shown)
    context |= {"source": source, "method": method, "about": about, "form": form}
    return render(request, "declarations/edit_source.html", context)


@require_POST
@refusals_shown
def accept_proposal(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    _accept(request, source, EditingForm(source, request.POST).seen(request))
    return redirect(source)


@refusals_shown
def remove_source(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if request.method == "POST":
        sources.remove_source(person(request), source, timezone.now())
        return done(
            request, _("“%(name)s” was removed.") % {"name": source.name}, "declarations:sources", declaration_id
        )
    return page_under(
        request,
        source,
        title=_("Remove this source?"),
        intro=_("Its data and its documents leave the draft. The draft’s history can bring them back."),
        submit=_("Remove the source"),
        danger=True,
    )


def _calculated(source: DraftSource) -> tuple[Content, Entry]:
    content = content_of_draft(source.draft)
    if (entry := content.entry(source.identity)) is None:
        raise Http404
    return content, entry


def _accept(request: HttpRequest, source: DraftSource, seen: Seen) -> None:
    for proposal in proposals_of(*_calculated(source)):
        if proposal.key == request.POST.get("proposal"):
            sources.accept_proposal(person(request), source, proposal, seen, timezone.now())
            messages.success(request, _("The source was saved."))


def _after_saving(request: HttpRequest, source: DraftSource) -> HttpResponse:
    if "proposal" in request.POST:
        _accept(request, source, Seen(source.revision))
        return redirect("declarations:edit_source", source.draft_id, source.identity)
    if request.POST.get("then") == "back":
        return done(request, _("The source was saved."), "declarations:sources", source.draft_id)
    if _calculated(source)[1].result.calculated:
        return done(request, _("The source was saved."), source)
    messages.info(
        request,
        _("All that you entered is saved. The source cannot be calculated yet; you can finish it now or later."),
    )
    return redirect(reverse("declarations:edit_source", args=[source.draft_id, source.identity], query={"check": "1"}))
