"""Questions and their answers. Their words stay out of the log and the audit trail, which others read."""

from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, filers_of, require_filer, reviewers_of
from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration, Event
from apps.ministry.review.access import lock_as_reviewer
from apps.ministry.review.desk.cases import settle_stage, version_in_force
from apps.ministry.review.models import Answer, AnswerFile, Question
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.support.storage.files import safe_filename
from apps.support.storage.models import StoredFile


@transaction.atomic
def write_question(
    user: User,
    declaration: Declaration,
    text: str,
    now: datetime,
    *,
    source_id: str = "",
    replacing: UUID | None = None,
) -> Question:
    """Keeps it unsent. `replacing` names an unsent one to rewrite."""
    lock_as_reviewer(user, declaration)
    version = version_in_force(declaration)
    entry = content_of_version(version).entry(source_id) if source_id else None
    if source_id and entry is None:
        raise RefusedError(_("The version in force has no such source."))
    question = _unsent(declaration, replacing) if replacing else Question(declaration=declaration)
    question.version, question.text, question.author, question.written_at = version, text, user, now
    question.source_id, question.source_name = source_id, entry.source.name if entry else ""
    question.save()
    words = Text("Question written", "Question rédigée")
    workflow.record(declaration, user, "question.written", words, audience=Event.Audience.REVIEWERS)
    return question


@transaction.atomic
def discard_question(user: User, question: Question) -> None:
    lock_as_reviewer(user, question.declaration)
    _unsent(question.declaration, question.pk).delete()
    words = Text("Unsent question discarded", "Question non envoyée supprimée")
    workflow.record(question.declaration, user, "question.discarded", words, audience=Event.Audience.REVIEWERS)


@transaction.atomic
def send_questions(user: User, declaration: Declaration, ids: Sequence[UUID], now: datetime) -> None:
    """Only those that the reviewer was shown, in one message."""
    lock_as_reviewer(user, declaration)
    version_in_force(declaration)
    questions = list(declaration.questions.filter(pk__in=ids, sent_at=None).order_by("written_at"))
    if not questions:
        raise RefusedError(_("No question is waiting to be sent."))
    Question.objects.filter(pk__in=[question.pk for question in questions]).update(sent_at=now)
    settle_stage(declaration)
    words = Text("Questions sent: {count}", "Questions envoyées : {count}").format(count=len(questions))
    workflow.log(declaration, user, "question.sent", words, now)
    notify(filers_of(declaration), "review/mail/questions", {"declaration": declaration, "questions": questions})


@transaction.atomic
def answer_question(
    user: User, question: Question, text: str, now: datetime, files: Sequence[tuple[StoredFile, str]] = ()
) -> Answer:
    """`files` were just stored by this user, each with its name. More can be said until the question is closed."""
    declaration = question.declaration
    require_filer(user, declaration, *EDITORS)
    workflow.lock(declaration)
    question.refresh_from_db()
    if question.sent_at is None:
        raise PermissionDenied
    if question.closed_at:
        raise RefusedError(_("This question is closed, and needs no answer."))
    answer = Answer.objects.create(question=question, author=user, at=now, text=text)
    AnswerFile.objects.bulk_create(
        AnswerFile(answer=answer, file=file, name=safe_filename(name)) for file, name in files
    )
    question.answered_at = now
    question.save(update_fields=["answered_at"])
    settle_stage(declaration)
    workflow.log(declaration, user, "question.answered", Text("Question answered", "Réponse à une question"), now)
    reviewers = reviewers_of(declaration)
    concerned = reviewers.filter(pk__in=[question.author_id, declaration.case.assignee_id])
    notify(concerned or reviewers, "review/mail/answered", {"declaration": declaration, "question": question})
    return answer


@transaction.atomic
def close_question(user: User, question: Question, now: datetime) -> None:
    declaration = question.declaration
    lock_as_reviewer(user, declaration)
    if declaration.questions.filter(pk=question.pk, sent_at__isnull=False, closed_at=None).update(closed_at=now):
        settle_stage(declaration)
        workflow.log(declaration, user, "question.closed", Text("Question closed", "Question close"), now)


def _unsent(declaration: Declaration, question_id: UUID) -> Question:
    if question := declaration.questions.filter(pk=question_id, sent_at=None).first():
        return question
    raise RefusedError(_("This question was sent or discarded in the meantime."))
