"""A draft's other parts: the regime's sections, the notes, the checks, and the notice of correction."""

from functools import partial
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS, is_filer
from apps.declarations.content import Content, content_of_version
from apps.declarations.draft_content import content_of_draft, initial_version
from apps.declarations.forms import EditingForm, NotesForm, NoticeForm, RegroupingForm, long_text
from apps.declarations.interruptions import TYPING_INTERRUPTED
from apps.declarations.models import Declaration, Draft
from apps.declarations.proposals import unit_proposals
from apps.declarations.services import drafts, sources
from apps.declarations.services.editing import Seen
from apps.declarations.views.autosaving import live_answer, shown_unasked
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.protocols.engine.results import CHANGE_UNEXPLAINED, Finding, Proposal
from apps.support.accounts.acting import done, person, posted
from apps.support.method_forms.forms import InputsForm
from apps.support.ui.keeping import kept_values
from apps.support.ui.keeping.autosaving import is_live


@refusals_shown
def sections(request: HttpRequest, declaration_id: UUID, route: str = "sections") -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    declaration, content, data = draft.declaration, content_of_draft(draft), posted(request)
    if (page := content.section_page(route)) is None:
        return redirect(declaration)
    known = content.regime.calculator.known(content.file, content.edition)
    inputs_form = partial(InputsForm, page.form, content.edition, declaration.year, known=known, submit="")
    names = page.form.fields()

    def own(draft: Draft) -> dict[str, Any]:
        return {name: value for name, value in draft.sections.items() if name in names}

    about, typed = EditingForm(draft, data, part=own), inputs_form(initial=own(draft), data=data)
    if data:
        with about.saving(request) as seen:
            draft = drafts.save_sections(person(request), declaration, seen, timezone.now(), names, typed.values())
        content = content_of_draft(draft)
    found = [] if about.conflict else content.findings_on(page)
    unasked = shown_unasked(found, draft.sections)
    context: dict[str, Any] = {"declaration": declaration, "content": content}
    if data:
        remarks = [each for each in unasked if each.code != TYPING_INTERRUPTED]
        context["checks"] = inputs_form(initial=own(draft), data=data, findings=remarks) if remarks else None
    if is_live(request):
        return live_answer(request, about, **context)
    if data and not about.conflict and not typed.action:
        if data.get("then") == "back":
            return _saved(request, declaration)
        if any(finding.severity == "error" for finding in found):
            messages.info(request, _("All that you entered is saved, but some of it needs mending."))
        elif any(finding.field in page.follow_ups and finding.field not in draft.sections for finding in found):
            messages.info(request, _("All that you entered is saved. The form now asks for a little more."))
        else:
            return _saved(request, declaration)
        return redirect(reverse(f"declarations:{route}", args=[declaration_id], query={"check": "1"}))
    shown = found if "check" in request.GET else [] if data else unasked
    form = inputs_form(initial=own(draft), data=data or kept_values(request), findings=shown)
    return render(request, "declarations/sections.html", context | {"about": about, "form": form, "page": page})


@refusals_shown
def notes(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    declaration = draft.declaration
    form = NotesForm(draft, posted(request), part=lambda draft: draft.notes, initial={"notes": draft.notes})
    if form.is_valid():
        with form.saving(request) as seen:
            drafts.save_draft(person(request), declaration, seen, timezone.now(), notes=form.cleaned_data["notes"])
    if is_live(request):
        return live_answer(request, form)
    if form.is_valid() and not form.conflict:
        return done(request, _("Your changes were saved."), "declarations:documents", declaration_id)
    return render(request, "declarations/notes.html", {"declaration": declaration, "about": form, "form": form})


@refusals_shown
def findings(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *(EDITORS if request.POST else ()))
    declaration, content = draft.declaration, content_of_draft(draft)
    # One justification covers a source's findings of one kind.
    kinds: dict[tuple[str | None, str], list[Finding]] = {}
    for found in content.result.findings:
        if found.takes_justification:
            kinds.setdefault((found.source_id, found.code), []).append(found)
    others = [found for found in content.result.findings if not found.takes_justification]
    names = {key: f"{key[1]}-{key[0] or 'declaration'}" for key in kinds}

    form, about = forms.Form(posted(request)), EditingForm(draft, posted(request), part=_justifications)
    for key, name in names.items():
        # Findings come gravest first.
        is_breach = kinds[key][0].severity == "breach"
        form.fields[name] = long_text(
            _("Explanation of the change") if key[1] == CHANGE_UNEXPLAINED else _("Justification"),
            required=is_breach and not form.is_bound,
            initial=kinds[key][0].justification,
        )
    fields = [(kinds[key], form[name]) for key, name in names.items()]
    if form.is_valid():
        texts = {key: form.cleaned_data[name] for key, name in names.items() if name in request.POST}
        with about.saving(request) as seen:
            drafts.justify(person(request), declaration, texts, timezone.now(), seen)
    if is_live(request):
        return live_answer(request, about, form)
    offers = _unit_offers(content)
    if form.is_valid() and not about.conflict:
        return _after_justifying(request, draft, offers)
    context = {
        "offers": offers,
        "about": about,
        "declaration": declaration,
        "content": content,
        "errors": [found for found in others if found.severity == "error"],
        "warnings": [found for found in others if found.severity == "warning"],
        "breaches": [(found, field) for found, field in fields if found[0].severity == "breach"],
        "changes": [(found, field) for found, field in fields if found[0].severity == "warning"],
        "form": form,
        "may_edit": is_filer(request.user, declaration, *EDITORS),
    }
    return render(request, "declarations/findings.html", context)


@refusals_shown
def correction(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    if draft.corrects is None:
        raise Http404
    form = NoticeForm(draft, posted(request), part=_notice, initial=draft.notice)
    content = content_of_draft(draft)
    # Only an error that is measured depends on how the sources are grouped.
    measured = content.correction and content.correction.size
    initial = content_of_version(initial_version(draft.corrects)).result.sources if measured else []
    regrouping = RegroupingForm(posted(request), initial, content.result.sources, draft.source_groups)
    if form.is_valid() and regrouping.is_valid():
        values = {
            "notice": {name: form.cleaned_data[name] for name in form.PARTS},
            "source_groups": regrouping.groups(),
        }
        with form.saving(request) as seen:
            drafts.save_draft(person(request), draft.declaration, seen, timezone.now(), **values)
        if not (form.conflict or is_live(request)):
            return _saved(request, draft.declaration)
    if is_live(request):
        return live_answer(request, form, regrouping)
    context = {"declaration": draft.declaration, "content": content, "form": form, "regrouping": regrouping}
    return render(request, "declarations/correction.html", context | {"about": form})


def _notice(draft: Draft) -> object:
    return [draft.notice, draft.source_groups]


def _justifications(draft: Draft) -> object:
    of_sources = draft.sources.exclude(justifications={}).values_list("identity", "justifications")
    return [draft.justifications, {str(identity): texts for identity, texts in of_sources}]


def _unit_offers(content: Content) -> list[tuple[str, str, Proposal]]:
    """Each with its source's id and name."""
    return [
        (entry.source.id, entry.source.name, offer)
        for entry in content.entries
        for offer in unit_proposals(content, entry)
    ]


def _after_justifying(request: HttpRequest, draft: Draft, offers: list[tuple[str, str, Proposal]]) -> HttpResponse:
    if "proposal" not in request.POST:
        return _saved(request, draft.declaration)
    for identity, _name, offer in offers:
        if f"{identity}:{offer.key}" == request.POST["proposal"]:
            source = draft.sources.get(identity=identity)
            sources.accept_proposal(person(request), source, offer, Seen(source.revision), timezone.now())
            messages.success(request, _("The source was saved."))
    return redirect(request.path)


def _saved(request: HttpRequest, declaration: Declaration) -> HttpResponse:
    return done(request, _("Your changes were saved."), declaration)
