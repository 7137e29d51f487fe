import uuid

import pgtrigger
from django.db import models
from django.urls import reverse
from django.utils.translation import pgettext

from apps.declarations.models.declarations import Declaration
from apps.declarations.models.permanence import permanent
from apps.declarations.models.versions import Version
from apps.support.accounts.models import Organization, User
from apps.support.storage.models import StoredFile


class ReviewersQuestions(models.Manager["Question"]):
    def get_queryset(self) -> models.QuerySet["Question"]:
        return super().get_queryset().filter(body=None)


class Question(models.Model):
    """From the reviewers or a verification body, each unaware of the other's. Once sent, its words stay."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="questions")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    body = models.ForeignKey(Organization, models.PROTECT, null=True, blank=True, related_name="+")
    # Empty for a question on the declaration as a whole.
    source_id = models.CharField(max_length=40, blank=True)
    source_name = models.TextField(blank=True)
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField()
    sent_at = models.DateTimeField(null=True, blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)

    # The default, which `declaration.questions` follows, so that no page of the ministry's shows a body's question.
    objects = ReviewersQuestions()
    of_anyone = models.Manager()  # noqa: DJ012

    class Meta:
        db_table = "review_question"
        ordering = ["-written_at", "id"]
        indexes = [
            models.Index(
                fields=["sent_at"],
                condition=models.Q(sent_at__isnull=False, answered_at__isnull=True, closed_at__isnull=True),
                name="questions_to_answer",
            )
        ]
        triggers = [
            pgtrigger.Protect(
                name="sent_is_kept", operation=pgtrigger.Delete, condition=pgtrigger.Q(old__sent_at__isnull=False)
            ),
            pgtrigger.Protect(
                name="sent_is_unchanged",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.sent_at IS NOT NULL AND "
                    "(OLD.text, OLD.source_id, OLD.sent_at) IS DISTINCT FROM (NEW.text, NEW.source_id, NEW.sent_at)"
                ),
            ),
        ]

    def __str__(self) -> str:
        return self.source_name or pgettext("question", "The declaration as a whole")

    def get_absolute_url(self) -> str:
        return reverse("verification:request" if self.body_id else "review:question", args=[self.pk])

    @property
    def state(self) -> tuple[str, str]:
        """A label and its tone."""
        if not self.sent_at:
            return pgettext("question", "Not sent"), "neutral"
        if self.closed_at:
            return pgettext("question", "Closed"), "success"
        if self.answered_at:
            return pgettext("question", "Answered"), "info"
        return pgettext("question", "Awaiting an answer"), "warning"


class Answer(models.Model):
    question = models.ForeignKey(Question, models.PROTECT, related_name="answers")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    text = models.TextField()

    class Meta:
        db_table = "review_answer"
        ordering = ["id"]
        triggers = permanent()


class AnswerFile(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    answer = models.ForeignKey(Answer, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)

    class Meta:
        db_table = "review_answerfile"
        ordering = ["name", "id"]
        triggers = permanent()

    def get_absolute_url(self) -> str:
        question = self.answer.question
        return reverse(
            "verification:attachment" if question.body_id else "review:attachment", args=[question.pk, self.pk]
        )
