"""Questions and their answers. Their words stay out of the log and the audit trail, which others read."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, is_filer, is_reviewer, reviewers_of
from apps.declarations.content import content_of_version
from apps.declarations.models import Answer, Declaration, Event, Question, Status
from apps.declarations.services.answers import Files, add_answer
from apps.declarations.transitions import FILED, DeclarationAct, Occasion, the_filers, transition
from apps.ministry.review.access import lock_as_reviewer
from apps.ministry.review.desk.cases import version_in_force
from apps.support.accounts.models import User


def _those_waiting(declaration: Declaration, occasion: Occasion) -> Iterable[User]:
    reviewers = reviewers_of(declaration)
    return reviewers.filter(pk__in=[occasion.facts["question"].author_id, declaration.case.assignee_id]) or reviewers


SEND = DeclarationAct(
    action="question.sent",
    words=Text("Questions sent: {count}", "Questions envoyées : {count}"),
    may=is_reviewer,
    allowed_from=FILED,
    mail=((the_filers, "review/mail/questions"),),
)
ANSWER = DeclarationAct(
    action="question.answered",
    words=Text("Question answered", "Réponse à une question"),
    may=lambda user, declaration: is_filer(user, declaration, *EDITORS),
    allowed_from=Status.values,
    mail=((_those_waiting, "review/mail/answered"),),
)
CLOSE = DeclarationAct(
    action="question.closed", words=Text("Question closed", "Question close"), may=is_reviewer, allowed_from=FILED
)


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


def send_questions(user: User, declaration: Declaration, ids: Sequence[UUID], now: datetime) -> None:
    """Only those that the reviewer was shown, in one message."""
    with transition(declaration, SEND, user, now) as facts:
        questions = list(declaration.questions.filter(pk__in=ids, sent_at=None).order_by("written_at"))
        if not questions:
            raise RefusedError(_("No question is waiting to be sent."))
        Question.objects.filter(pk__in=[question.pk for question in questions]).update(sent_at=now)
        facts.update(count=len(questions), questions=questions)


def answer_question(user: User, question: Question, text: str, now: datetime, files: Files = ()) -> Answer:
    with transition(question.declaration, ANSWER, user, now) as facts:
        facts.update(question=question)
        return add_answer(user, question, text, now, files)


@transaction.atomic
def close_question(user: User, question: Question, now: datetime) -> None:
    declaration = question.declaration
    lock_as_reviewer(user, declaration)
    if still_open := declaration.questions.filter(pk=question.pk, sent_at__isnull=False, closed_at=None):
        with transition(declaration, CLOSE, user, now):
            still_open.update(closed_at=now)


def _unsent(declaration: Declaration, question_id: UUID) -> Question:
    if question := declaration.questions.filter(pk=question_id, sent_at=None).first():
        return question
    raise RefusedError(_("This question was sent or discarded in the meantime."))
