"""A question's page and its answers' files. The asker's app finds the question, and adds its own actions."""

from collections.abc import Callable
from datetime import datetime
from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.declarations.access import EDITORS, is_filer
from apps.declarations.forms import long_text
from apps.declarations.models import Answer, AnswerFile, Question
from apps.declarations.services.answers import Files
from apps.declarations.uploading import store_for
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.accounts.models import User
from apps.support.storage.files import download_response
from apps.support.storage.uploads import UploadsField

Answering = Callable[[User, Question, str, datetime, Files], Answer]


class AnswerForm(forms.Form):
    text = long_text(_("Your answer"), help_text=_("Once sent, it cannot be changed, but you can add to it."))
    attachments = UploadsField(label=_("Attachments"), required=False, help_text=_("You can choose several files."))


def page_of_question(
    request: HttpRequest, question: Question, answer: Answering, template: str, context: dict[str, Any]
) -> HttpResponse:
    """`template` extends `declarations/question.html`. `context` says whether the reader `is_asker`."""
    form = AnswerForm(posted(request), request.FILES or None)
    may_answer = is_filer(request.user, question.declaration, *EDITORS)
    if form.is_bound and not may_answer:
        raise PermissionDenied
    if form.is_valid():
        with refusal_shown(form):
            uploads = form.cleaned_data["attachments"]
            files = [(store_for(question.declaration, file, needed_to_sign=True), file.name) for file in uploads]
            answer(person(request), question, form.cleaned_data["text"], timezone.now(), files)
            return done(request, str(_("Your answer is sent.")), question)
    common = {
        "question": question,
        "declaration": question.declaration,
        "answers": question.answers.select_related("author").prefetch_related("files"),
        "form": form if may_answer and question.sent_at and (form.is_bound or not question.closed_at) else None,
    }
    return render(request, template, common | context)


def file_of_answer(request: HttpRequest, question: Question, attachment_id: UUID) -> HttpResponseBase:
    attached = get_object_or_404(AnswerFile, answer__question=question, pk=attachment_id)
    with refusal_shown(request):
        return download_response(attached.file, attached.name)
    return redirect(question)
