"""Requests to the emitter, on the page and in the mechanism of the ministry's questions."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.common.text import Text
from apps.declarations.views.questions import file_of_answer, page_of_question
from apps.protocols.engine.results import Cell
from apps.support.accounts.acting import attempt, done, person, posted, refusal_shown
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role
from apps.support.ui.pages import form_page
from apps.verification.access import body_ids_of, requests_from, requests_visible_to
from apps.verification.assessment import errors_of
from apps.verification.forms.papers import RequestForm
from apps.verification.long_tables import samples_of
from apps.verification.models import Mandate
from apps.verification.plan import plan_of
from apps.verification.services import requests
from apps.verification.team import roster_of
from apps.verification.views.common import for_the_team, under_mandate


@for_the_team
def ask(request: HttpRequest, mandate: Mandate, error_id: UUID | None = None) -> HttpResponse:
    error = get_object_or_404(mandate.misstatements, pk=error_id) if error_id else None
    source_id, user = request.GET.get("source", ""), person(request)
    initial = {"source_id": source_id, "text": _for_evidence(mandate, source_id, request.GET.get("table", ""))}
    form = RequestForm(posted(request), mandate=mandate, on_an_error=bool(error), initial=initial)
    if attempt(form, lambda values: requests.send_request(user, mandate, now=timezone.now(), error=error, **values)):
        return done(request, _("The request is sent."), mandate)
    intro = _("The emitter reads it and answers here. The ministry sees neither.")
    if error:
        on_error = _("It is about the error on “%(name)s”, which the emitter will then see.")
        intro = f"{intro} {on_error % {'name': error.source_name}}"
    title = _("Send a request to the emitter")
    return form_page(request, form, title=title, submit=_("Send the request"), intro=intro, **under_mandate(mandate))


def request_page(request: HttpRequest, question_id: UUID) -> HttpResponse:
    asked = get_object_or_404(requests_visible_to(request.user), pk=question_id)
    mandate, organization = asked.mandate, asked.mandate.body.organization
    is_asker = mandate.is_accepted and has_role(request.user, organization)
    is_shown = asked.error is not None and (is_asker or asked.error.shared)
    context = {
        "mandate": mandate,
        "is_asker": is_asker,
        "may_close": has_role(request.user, organization, Role.VERIFIER)
        and not roster_of(mandate).is_reviewer(request.user),
        "error": next(error for error in errors_of(mandate) if error.id == asked.error_id) if is_shown else None,
    }
    return page_of_question(request, asked.question, requests.answer_request, "verification/request.html", context)


def attachment(request: HttpRequest, question_id: UUID, attachment_id: UUID) -> HttpResponseBase:
    asked = get_object_or_404(requests_visible_to(request.user), pk=question_id)
    return file_of_answer(request, asked.question, attachment_id)


@require_POST
def close(request: HttpRequest, question_id: UUID) -> HttpResponse:
    asked = get_object_or_404(requests_from(body_ids_of(request.user)), pk=question_id)
    with refusal_shown(request):
        requests.close_request(person(request), asked, timezone.now())
        messages.success(request, _("The request is closed."))
    return redirect(asked.mandate)


def _for_evidence(mandate: Mandate, source_id: str, table: str) -> str:
    line = plan_of(mandate).line(source_id) if table else None
    for sample in samples_of(mandate, line) if line else ():
        if sample.table == table:
            words = _("Please send the records that support these rows of “%(table)s”:")
            return "\n".join([words % {"table": sample.label}, *map(_row_in_words, sample.grid.rows)])
    return ""


def _row_in_words(cells: list[Cell]) -> str:
    """Its number, and the date or name that it starts with."""
    return " · ".join(str(cell) for cell in cells[:2] if isinstance(cell, Text))
