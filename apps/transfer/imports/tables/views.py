"""Sending a table's file, and answering about it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.common.errors import RefusedError
from apps.declarations.access import EDITORS
from apps.declarations.views.lookups import own_source, refusals_shown
from apps.support.accounts.acting import person, posted, refusal_shown
from apps.transfer.imports import services
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables import answering
from apps.transfer.imports.tables.forms import ColumnsForm, StartForm
from apps.transfer.imports.tables.kind import TABLE
from apps.transfer.imports.tables.originals import original_of
from apps.transfer.imports.tables.outcome import PartOutcome
from apps.transfer.imports.tables.page import part_asked_for, rows_to_leave_out, source_context
from apps.transfer.imports.tables.plan import HOW_IT_IS_READ, Plan, Reply
from apps.transfer.imports.tables.sharing import SharesForm
from apps.transfer.imports.tables.target import source_of, table_of
from apps.transfer.imports.views import of_an_upload


@refusals_shown
def start(request: HttpRequest, declaration_id: UUID, source_id: UUID, table: str) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if table_of(source, table) is None:
        raise Http404
    form = StartForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusal_shown(form):
            name, content = form.name_and_content()
            declaration, place = source.draft.declaration, {"source_identity": source.identity, "table": table}
            upload = services.receive(person(request), declaration, TABLE, name, content, timezone.now(), **place)
            return redirect(upload)
    context = {"form": form, "original": original_of(source, table)}
    return render(request, "imports/start.html", source_context(source, table) | context)


@require_POST
@refusals_shown
def reopen(request: HttpRequest, declaration_id: UUID, source_id: UUID, table: str) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if table_of(source, table) is None:
        raise Http404
    return redirect(answering.reopen(person(request), source, table, timezone.now()))


@dataclass
class _Preview:
    """The part of an import that a request is about, as it now stands."""

    request: HttpRequest
    upload: Upload
    plan: Plan
    index: int
    found: PartOutcome

    def save(self, *, stay: bool = True) -> HttpResponse:
        """Without `stay`, the page moves on to the next part that needs the filer."""
        basis, choices = self.request.POST.get("basis", ""), self.plan.as_choices()
        url = services.choose(person(self.request), self.upload, basis, choices, timezone.now()).get_absolute_url()
        return redirect(f"{url}?part={self.index}" if stay and len(self.plan.parts) > 1 else url)

    def form_page(self, template: str, form: forms.Form) -> HttpResponse:
        source = source_of(self.upload, services.draft_of(self.upload))
        context = {"upload": self.upload, "index": self.index, "found": self.found, "form": form, "plan": self.plan}
        return render(self.request, template, source_context(source, self.upload.table) | context)

    def position(self, name: str, among: list[Any]) -> int | None:
        given = self.request.POST.get(name)
        return int(given) if given and given in map(str, range(len(among))) else None


def _of_a_preview(view: Callable[[_Preview], HttpResponse | None]) -> Callable[..., HttpResponse]:
    """A view that has nothing to do gives None, and the preview is shown."""

    @of_an_upload
    @wraps(view)
    def guarded(request: HttpRequest, upload: Upload) -> HttpResponse:
        upload = services.refresh(person(request), upload, timezone.now())
        try:
            if request.method == "POST":
                services.require_current(upload, request.POST.get("basis", ""))
            if upload.kind != TABLE.key or upload.progress is not None or upload.failure:
                return redirect(upload)
            outcome = TABLE.outcome(upload)
            index = part_asked_for((request.POST or request.GET).get("part"), outcome)
            return view(_Preview(request, upload, Plan.of(upload), index, outcome.parts[index])) or redirect(upload)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect(upload)

    return guarded


@_of_a_preview
def questions(shown: _Preview) -> HttpResponse | None:
    """Answer a question, leave out a row, or withdraw an answer."""
    data, plan, found = shown.request.POST, shown.plan, shown.found
    if (at := shown.position("question", found.questions)) is not None:
        chosen = data.get("answer") or data.get("listed", "")
        reply = answering.reply_to(found.questions[at], chosen, data.get("typed", ""))
        for match in found.interpretation.inputs:
            if reply.patch.get("columns", {}).get(match.name, match.title) != match.title:
                plan.forget_column(shown.index, match.name)
        plan.answer(shown.index, reply)
        return shown.save(stay=False)
    if name := rows_to_leave_out(found).get(data.get("leave_out", "")):
        plan.answer(shown.index, answering.leaving_out(int(str(data["leave_out"])), name))
        return shown.save()
    if (at := shown.position("withdraw", plan.parts[shown.index].answers)) is not None:
        plan.withdraw(shown.index, at)
        return shown.save()
    return None


@_of_a_preview
def sheet(shown: _Preview) -> HttpResponse | None:
    sheets = shown.found.interpretation.sheets
    if (at := shown.position("sheet", sheets)) is None:
        return None
    label = answering.SHEET.format(name=sheets[at])
    shown.plan.start_again(str(shown.upload.source_identity), {"sheet": sheets[at]}, label)
    return shown.save()


@_of_a_preview
def columns(shown: _Preview) -> HttpResponse | None:
    file, plan = shown.found.interpretation, shown.plan
    if not file.inputs:
        return None
    form = ColumnsForm(file, plan.parts[shown.index].reference(), posted(shown.request))
    if not form.is_valid():
        return shown.form_page("imports/columns.html", form)
    if "header_row" in form.changed_data:
        row = form.cleaned_data["header_row"]
        label = answering.HEADER_ROW.format(number=row) if row else answering.NO_HEADERS
        patch = {"header_row": row} | ({"sheet": file.sheet} if file.sheet else {})
        plan.start_again(str(shown.upload.source_identity), patch, label)
    elif form.has_changed():
        plan.match_by_hand(shown.index, Reply(question=HOW_IT_IS_READ, label=answering.BY_HAND, patch=form.patch()))
    return shown.save()


@_of_a_preview
def sources(shown: _Preview) -> HttpResponse | None:
    plan = shown.plan
    plan.shares = plan.shares or shown.found.interpretation.shares
    if not plan.shares:
        return None
    if "whole" in shown.request.POST:
        plan.join(str(shown.upload.source_identity))
        return shown.save()
    form = SharesForm(shown.upload, services.draft_of(shown.upload), plan, posted(shown.request))
    if not form.is_valid():
        return shown.form_page("imports/sources.html", form)
    plan.parts = form.parts()
    return shown.save(stay=False)
