from django.db import models

from apps.declarations.models import Draft
from apps.facilities.models import Operator
from apps.support.accounts.models import User


class SignatureRequest(models.Model):
    """One sending of a draft to a signatory, with the answer. It is deleted with the draft, and is in no version."""

    class State(models.TextChoices):
        SENT = "sent"
        SENT_BACK = "sent_back"
        WITHDRAWN = "withdrawn"

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="+")
    # A draft passes to a new operator, and this does not.
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State.choices, default=State.SENT)
    sent_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_to = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField()
    message = models.TextField(blank=True)
    # Of the content as it was sent. The draft stays open to changes.
    sha256 = models.CharField(max_length=64)
    sent_back_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    sent_back_at = models.DateTimeField(null=True, blank=True)
    general_comment = models.TextField(blank=True)
    # Each has a source's `id` and `name`, and a `text`. It outlives the source, which may be brought back.
    comments = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["draft", "operator"], condition=models.Q(state="sent"), name="with_one_signatory_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return str(self.draft)

    @property
    def is_sent(self) -> bool:
        return self.state == self.State.SENT

    @property
    def is_sent_back(self) -> bool:
        return self.state == self.State.SENT_BACK
