from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.access import is_reviewer, regimes_reviewed_by
from apps.declarations.content import content_of_version
from apps.declarations.models import Question
from apps.declarations.views.questions import file_of_answer, page_of_question
from apps.ministry.review.access import questions_visible_to
from apps.ministry.review.desk import questions
from apps.ministry.review.forms.cases import QuestionForm
from apps.ministry.review.forms.fields import ids_in
from apps.ministry.review.models import Case
from apps.ministry.review.views.lookups import crumbs_of, reviewed_case
from apps.support.accounts.acting import done, person, posted, refusal_shown


def ask(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    return _write(request, reviewed_case(request, declaration_id), None)


def rewrite(request: HttpRequest, question_id: UUID) -> HttpResponse:
    question = _reviewed_question(request, question_id)
    if question.sent_at and request.method != "POST":
        return redirect(question)
    return _write(request, reviewed_case(request, question.declaration_id), question)


@require_POST
def send(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    case = reviewed_case(request, declaration_id)
    with refusal_shown(request):
        questions.send_questions(
            person(request), case.declaration, ids_in(request.POST.getlist("question")), timezone.now()
        )
        messages.success(request, _("Sent to the filer."))
    return redirect(case)


@require_POST
def discard(request: HttpRequest, question_id: UUID) -> HttpResponse:
    question = _reviewed_question(request, question_id)
    with refusal_shown(request):
        questions.discard_question(person(request), question)
        messages.success(request, _("The question is discarded."))
    return redirect("review:case", question.declaration_id)


@require_POST
def close(request: HttpRequest, question_id: UUID) -> HttpResponse:
    question = _reviewed_question(request, question_id)
    questions.close_question(person(request), question, timezone.now())
    messages.success(request, _("The question is closed."))
    return redirect("review:case", question.declaration_id)


def question_page(request: HttpRequest, question_id: UUID) -> HttpResponse:
    question = get_object_or_404(questions_visible_to(request.user), pk=question_id)
    context = {"is_asker": is_reviewer(request.user, question.declaration)}
    return page_of_question(request, question, questions.answer_question, "review/question.html", context)


def attachment(request: HttpRequest, question_id: UUID, attachment_id: UUID) -> HttpResponseBase:
    question = get_object_or_404(questions_visible_to(request.user), pk=question_id)
    return file_of_answer(request, question, attachment_id)


def _reviewed_question(request: HttpRequest, question_id: UUID) -> Question:
    return get_object_or_404(Question, declaration__regime__in=regimes_reviewed_by(request.user), pk=question_id)


def _write(request: HttpRequest, case: Case, unsent: Question | None) -> HttpResponse:
    declaration, user, now = case.declaration, person(request), timezone.now()
    if declaration.in_force is None and request.method != "POST":
        return redirect(case)
    # If the filing was voided meanwhile, the refusal is shown with what was typed.
    version = declaration.in_force or declaration.versions.filter(submission__isnull=False).latest("number")
    initial = {"source": unsent.source_id, "text": unsent.text} if unsent else {"source": request.GET.get("source")}
    form = QuestionForm(posted(request), content_of_version(version), initial)
    if form.is_valid():
        text, source_id, sending = form.cleaned_data["text"], form.cleaned_data["source"], "send" in request.POST
        with refusal_shown(form), transaction.atomic():
            question = questions.write_question(
                user, declaration, text, now, source_id=source_id, replacing=unsent.pk if unsent else None
            )
            if sending:
                questions.send_questions(user, declaration, [question.pk], now)
            success = _("Sent to the filer.") if sending else _("Saved. The filer does not see it yet.")
            return done(request, success, case.get_absolute_url())
    return render(request, "review/ask.html", {"case": case, "form": form, "crumbs": crumbs_of(case)})
