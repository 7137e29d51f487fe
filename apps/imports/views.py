from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts.acting import person, posted, refusal_shown
from apps.common.errors import RefusedError
from apps.declarations.access import EDITORS, declarations_filed_by, require_filer
from apps.declarations.models import DraftSource
from apps.declarations.views.lookups import own_source, refusals_shown
from apps.imports import services
from apps.imports.analysis import table_of
from apps.imports.forms import ChoicesForm, ColumnsForm, QuestionsForm, SheetForm, StartForm
from apps.imports.models import TableImport
from apps.imports.outcome import SPELLING_KEYS


@refusals_shown
def start(request: HttpRequest, declaration_id: UUID, source_id: UUID, table: str) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    context = _context(source, table)
    form = StartForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusal_shown(form):
            name, content = form.name_and_content()
            return redirect(services.start_import(person(request), source, table, name, content, timezone.now()))
    return render(request, "imports/start.html", context | {"form": form})


@require_GET
@refusals_shown
def review(request: HttpRequest, import_id: UUID) -> HttpResponse:
    """The progress of the reading, then the first open question, then the preview."""
    item = services.refresh(person(request), _own_import(request, import_id), timezone.now())
    context = _context(item.source, item.table) | {"item": item, "outcome": item.outcome}
    if item.progress is not None:
        return render(request, "imports/progress.html", context)
    if request.headers.get("HX-Request"):
        return HttpResponseClientRedirect(item.get_absolute_url())
    for question in item.outcome.questions[:1]:
        page = "sheet" if question.key == "sheet" else "questions" if question.key in SPELLING_KEYS else "columns"
        return redirect(f"imports:{page}", item.pk)
    return render(request, "imports/preview.html", context)


@refusals_shown
def sheet(request: HttpRequest, import_id: UUID) -> HttpResponse:
    return _ask(request, import_id, SheetForm, "imports/choices.html", _("Choose the sheet"))


@refusals_shown
def columns(request: HttpRequest, import_id: UUID) -> HttpResponse:
    return _ask(request, import_id, ColumnsForm, "imports/columns.html", _("Match the columns"))


@refusals_shown
def questions(request: HttpRequest, import_id: UUID) -> HttpResponse:
    return _ask(request, import_id, QuestionsForm, "imports/choices.html", _("Say how to read the file"))


@require_POST
def confirm(request: HttpRequest, import_id: UUID) -> HttpResponse:
    item = _own_import(request, import_id)
    try:
        source = services.confirm(person(request), item, request.POST.get("basis", ""), timezone.now())
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(item if TableImport.objects.filter(pk=item.pk).exists() else item.source)
    messages.success(request, _("“%(name)s” was imported, and is kept with the source.") % {"name": item.name})
    return redirect(source)


def _ask(
    request: HttpRequest, import_id: UUID, kind: Callable[[TableImport, Any], ChoicesForm], template: str, title: str
) -> HttpResponse:
    item = _own_import(request, import_id)
    form = kind(item, posted(request))
    if item.progress is not None or not form.fields:
        return redirect(item)
    if form.is_valid():
        return redirect(services.choose(person(request), item, form.choices(), timezone.now()))
    context = {"item": item, "outcome": item.outcome, "form": form, "title": title}
    return render(request, template, _context(item.source, item.table) | context)


def _own_import(request: HttpRequest, import_id: UUID) -> TableImport:
    own = TableImport.objects.filter(source__draft__declaration__in=declarations_filed_by(request.user))
    item = get_object_or_404(own.select_related("source__draft__declaration__establishment", "file"), pk=import_id)
    require_filer(request.user, item.source.draft.declaration, *EDITORS)
    return item


def _context(source: DraftSource, name: str) -> dict[str, Any]:
    if (table := table_of(source, name)) is None:
        raise Http404
    return {
        "declaration": source.draft.declaration,
        "source": source,
        "table": table,
        "start_url": reverse("imports:start", args=[source.draft_id, source.identity, name]),
        "form_url": reverse("declarations:edit_source", args=[source.draft_id, source.identity]),
    }
