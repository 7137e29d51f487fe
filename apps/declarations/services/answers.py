"""Answering a question, whoever asked it."""

from collections.abc import Sequence
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.models import Answer, AnswerFile, Question
from apps.support.accounts.models import User
from apps.support.storage.files import safe_filename
from apps.support.storage.models import StoredFile

# Just stored by the person who answers, each with its name.
Files = Sequence[tuple[StoredFile, str]]


def add_answer(user: User, question: Question, text: str, now: datetime, files: Files) -> Answer:
    """Within the asker's transition, which checks the user's right. More can be said until the question is closed."""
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
    return answer
