from django.db import models
from django.utils import timezone


class OutgoingMail(models.Model):
    """A message in the outbox. Once it has left, the row records only that it did."""

    to = models.EmailField()
    key = models.TextField(blank=True)
    subject = models.TextField()
    body = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    next_attempt_at = models.DateTimeField(null=True, default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    # The mail server will never take it, so it is not tried again.
    is_refused = models.BooleanField(default=False, db_default=False)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["key", "to"], condition=~models.Q(key=""), name="mailed_once"),
            models.CheckConstraint(
                # A body may hold a link that signs someone in.
                condition=models.Q(next_attempt_at__isnull=False) | models.Q(body=""),
                name="finished_mail_keeps_no_body",
            ),
        ]
        indexes = [
            models.Index(fields=["next_attempt_at"], condition=models.Q(next_attempt_at__isnull=False), name="mail_due")
        ]
