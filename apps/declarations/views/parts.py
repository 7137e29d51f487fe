"""A draft's other parts: the regime's sections, the checks, and the notice of correction."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.acting import person, posted
from apps.common.errors import ConflictError
from apps.declarations.access import EDITORS, is_filer
from apps.declarations.draft_content import content_of_draft, edition_of
from apps.declarations.forms import EditingForm, NoticeForm, long_text
from apps.declarations.services import drafts
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.method_forms.forms import InputsForm
from apps.protocols.engine.results import Finding
from apps.ui.keeping import kept_values


@refusals_shown
def sections(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    declaration, edition, regime = draft.declaration, edition_of(draft), draft.declaration.rules
    if regime.sections_title is None:
        raise Http404
    data, conflict = posted(request), ""
    about = EditingForm(draft, data)
    typed = InputsForm(regime.sections_form(), edition, declaration.year, initial=draft.sections, data=data)
    if data:
        try:
            draft = drafts.save_draft(
                person(request), declaration, about.seen(), timezone.now(), sections=typed.values()
            )
        except ConflictError as refusal:
            conflict = str(refusal)
            about.catch_up(draft)
    content = content_of_draft(draft)
    findings = [found for found in content.result.findings if found.field and not found.source]
    if data and not conflict and not typed.action:
        if any(found.severity == "error" for found in findings):
            messages.info(request, _("All that you entered is saved, but some of it needs mending."))
            return redirect(reverse("declarations:sections", args=[declaration_id], query={"check": "1"}))
        messages.success(request, _("Your changes were saved."))
        return redirect(declaration)
    shown = findings if "check" in request.GET and not conflict else []
    form = InputsForm(
        regime.sections_form(),
        edition,
        declaration.year,
        initial=draft.sections,
        data=data or kept_values(request),
        findings=shown,
    )
    context = {"declaration": declaration, "content": content, "about": about, "form": form, "conflict": conflict}
    return render(request, "declarations/sections.html", context)


@refusals_shown
def findings(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    declaration, content = draft.declaration, content_of_draft(draft)
    by_severity: dict[str, list[Finding]] = {"error": [], "breach": [], "warning": []}
    for found in content.result.findings:
        by_severity[found.severity].append(found)
    # One justification covers a source's breaches of one kind.
    breaches: dict[tuple[str | None, str], list[Finding]] = {}
    for found in by_severity["breach"]:
        breaches.setdefault((found.source_id, found.code), []).append(found)
    names = {key: f"{key[1]}-{key[0] or 'declaration'}" for key in breaches}

    form, about, conflict = forms.Form(posted(request)), EditingForm(draft, posted(request)), ""
    for key, name in names.items():
        form.fields[name] = long_text(
            _("Justification"), required=not form.is_bound, initial=breaches[key][0].justification
        )
    if form.is_valid():
        texts = {key: form.cleaned_data[name] for key, name in names.items() if name in request.POST}
        try:
            drafts.justify(person(request), declaration, texts, timezone.now(), about.seen())
        except ConflictError as refusal:
            conflict = str(refusal)
            about.catch_up(draft)
        else:
            messages.success(request, _("Your changes were saved."))
            return redirect(declaration)
    context = {
        "about": about,
        "conflict": conflict,
        "declaration": declaration,
        "content": content,
        "errors": by_severity["error"],
        "warnings": by_severity["warning"],
        "breaches": [(breaches[key], form[name]) for key, name in names.items()],
        "form": form,
        "may_edit": is_filer(request.user, declaration, *EDITORS),
    }
    return render(request, "declarations/findings.html", context)


@refusals_shown
def correction(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    if draft.corrects_id is None:
        raise Http404
    form, conflict = NoticeForm(draft, posted(request), initial=draft.notice), ""
    if form.is_valid():
        notice = {name: form.cleaned_data[name] for name in form.PARTS}
        try:
            drafts.save_draft(person(request), draft.declaration, form.seen(), timezone.now(), notice=notice)
        except ConflictError as refusal:
            conflict = str(refusal)
            form.catch_up(draft)
        else:
            messages.success(request, _("Your changes were saved."))
            return redirect(draft.declaration)
    context = {"declaration": draft.declaration, "content": content_of_draft(draft), "form": form, "conflict": conflict}
    return render(request, "declarations/correction.html", context)
