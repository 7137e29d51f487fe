from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.acting import person, posted, refusal_shown
from apps.declarations.access import EDITORS
from apps.declarations.views.lookups import own_source, refusals_shown
from apps.imports import services
from apps.imports.models import Upload
from apps.imports.tables.forms import ChoicesForm, ColumnsForm, QuestionsForm, SheetForm, StartForm
from apps.imports.tables.kind import TABLE, page_context
from apps.imports.tables.outcome import Outcome
from apps.imports.tables.target import source_of, table_of
from apps.imports.views import of_an_upload


@refusals_shown
def start(request: HttpRequest, declaration_id: UUID, source_id: UUID, table: str) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if table_of(source.method, table) is None:
        raise Http404
    form = StartForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusal_shown(form):
            name, content = form.name_and_content()
            declaration, place = source.draft.declaration, {"source_identity": source.identity, "table": table}
            return redirect(
                services.receive(person(request), declaration, TABLE, name, content, timezone.now(), **place)
            )
    return render(request, "imports/start.html", page_context(source, table) | {"form": form})


@of_an_upload
def sheet(request: HttpRequest, upload: Upload) -> HttpResponse:
    return _ask(request, upload, SheetForm, "imports/choices.html", _("Choose the sheet"))


@of_an_upload
def columns(request: HttpRequest, upload: Upload) -> HttpResponse:
    return _ask(request, upload, ColumnsForm, "imports/columns.html", _("Match the columns"))


@of_an_upload
def questions(request: HttpRequest, upload: Upload) -> HttpResponse:
    return _ask(request, upload, QuestionsForm, "imports/choices.html", _("Say how to read the file"))


def _ask(
    request: HttpRequest, upload: Upload, kind: Callable[[Upload, Outcome, Any], ChoicesForm], template: str, title: str
) -> HttpResponse:
    if upload.kind != TABLE.key or upload.progress is not None or not upload.outcome_json:
        return redirect(upload)
    outcome = TABLE.outcome(upload)
    form = kind(upload, outcome, posted(request))
    if not form.fields:
        return redirect(upload)

    def changed(current: Upload) -> dict[str, Any]:
        """None withdraws a choice. Another sheet or header row withdraws those that rested on it."""
        choices = form.choices()
        if choices.get("sheet", outcome.sheet) != outcome.sheet:
            return choices
        if choices.get("header_row", outcome.header_row) != outcome.header_row:
            choices = {"header_row": choices["header_row"], "columns": None, "units": None, "only": None}
        return {key: value for key, value in (current.choices | choices).items() if value is not None}

    if form.is_valid():
        return redirect(services.choose(person(request), upload, changed, timezone.now()))
    context = {"item": upload, "outcome": outcome, "form": form, "title": title}
    return render(request, template, page_context(source_of(upload, services.draft_of(upload)), upload.table) | context)
