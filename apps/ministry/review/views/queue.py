from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.tabular.writing import to_csv, to_xlsx
from apps.common.text import current_language
from apps.declarations.access import regimes_reviewed_by
from apps.ministry.review.access import cases_in, colleagues
from apps.ministry.review.desk.internal import assign
from apps.ministry.review.desk.queue import export_rows, queue
from apps.ministry.review.forms.fields import ids_in
from apps.ministry.review.forms.queue import AssignmentForm, QueueFilter
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import person, refusal_shown
from apps.support.accounts.models import User
from apps.support.ui.downloads import attachment
from apps.support.ui.paging import page_of


def queue_page(request: HttpRequest) -> HttpResponse:
    regimes, people = _desk(request)
    if request.method == "POST":
        _assign(request, regimes, people)
        return redirect(request.get_full_path())
    form = QueueFilter(request.GET, regimes, people)
    context = {
        "form": form,
        "page": page_of(request, queue(person(request), form.selection()) if form.is_valid() else []),
        "assignment": AssignmentForm(None, people, person(request)),
        "runs_campaigns": GREENHOUSE_GASES in regimes,
    }
    return render(request, "review/queue.html", context)


def export_queue(request: HttpRequest, extension: str) -> HttpResponse:
    form = QueueFilter(request.GET, *_desk(request))
    if not form.is_valid():
        raise Http404
    rows, name = export_rows(queue(person(request), form.selection())), _("files")
    content = to_xlsx({name: rows}) if extension == "xlsx" else to_csv(rows, current_language())
    return attachment(content, name, extension)


def _desk(request: HttpRequest) -> tuple[list[str], list[User]]:
    if not (regimes := regimes_reviewed_by(request.user)):
        raise PermissionDenied
    return regimes, list(colleagues(regimes))


def _assign(request: HttpRequest, regimes: list[str], people: list[User]) -> None:
    form = AssignmentForm(request.POST, people)
    cases = cases_in(regimes).filter(pk__in=ids_in(request.POST.getlist("case")))
    if not (form.is_valid() and cases):
        messages.error(request, _("Tick at least one file, and choose a reviewer."))
        return
    with refusal_shown(request):
        assign(person(request), [case.declaration for case in cases], form.assignee(), timezone.now())
        messages.success(request, _("The assignment is saved."))
