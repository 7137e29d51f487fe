"""A body's questions to the emitter. Their words stay out of the log and the audit trail, which others read."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.models import Answer, Question
from apps.declarations.services.answers import Files, add_answer
from apps.declarations.transitions import transition
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import members_of
from apps.verification.models import Mandate, Misstatement, Request
from apps.verification.services import acts
from apps.verification.services.common import open_file, record, tell


def send_request(
    user: User, mandate: Mandate, text: str, now: datetime, *, source_id: str = "", error: Misstatement | None = None
) -> Question:
    """On a source, on an error, which is then shared, or on the declaration as a whole."""
    with transition(mandate, acts.ASK, user, now) as facts:
        open_file(user, mandate)
        if error and not mandate.misstatements.filter(pk=error.pk).update(shared=True):
            raise RefusedError(_("This error was removed in the meantime."))
        entry = content_of_version(mandate.version).entry(error.source_id if error else source_id)
        if source_id and entry is None:
            raise RefusedError(_("This source is not in the version being verified."))
        question = Question.of_anyone.create(
            declaration=mandate.declaration,
            version=mandate.version,
            body=mandate.body.organization,
            source_id=entry.source.id if entry else "",
            source_name=entry.source.name if entry else error.source_name if error else "",
            text=text,
            author=user,
            written_at=now,
            sent_at=now,
        )
        Request.objects.create(question=question, mandate=mandate, error=error)
        facts.update(path=question.get_absolute_url())
    return question


def answer_request(user: User, question: Question, text: str, now: datetime, files: Files = ()) -> Answer:
    mandate = Request.objects.get(question=question).mandate
    with transition(mandate, acts.REPLY, user, now):
        answer = add_answer(user, question, text, now, files)
        verifiers = members_of(mandate.body.organization, Role.VERIFIER)
        waiting = verifiers.filter(pk__in=[question.author_id, mandate.verifier_id])
        tell(waiting, acts.REPLY.words, mandate, question.get_absolute_url())
    return answer


@transaction.atomic
def close_request(user: User, request: Request, now: datetime) -> None:
    open_file(user, request.mandate)
    if Question.of_anyone.filter(pk=request.pk, closed_at=None).update(closed_at=now):
        record(request.mandate, user, "request.closed", Text("Request closed", "Demande close"))


def close_requests(mandate: Mandate, now: datetime) -> None:
    Question.of_anyone.filter(pk__in=mandate.requests.values("pk"), closed_at=None).update(closed_at=now)
