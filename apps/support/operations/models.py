import pgtrigger
from django.db import models


class FailureCount(models.Model):
    """Kept in the database, so that every process on every machine adds to one figure."""

    class Kind(models.TextChoices):
        REQUEST = "request"
        TASK = "task"

    kind = models.CharField(max_length=10, choices=Kind.choices)
    # A route or a task's name.
    place = models.TextField()
    count = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "place"], name="one_count_to_a_place")]


class LastScheduledRun(models.Model):
    """The one row says when a worker last ran a task that the scheduler sent."""

    ran_at = models.DateTimeField()


class UnchainedEvent(models.Model):
    """A trigger adds each new audit event here, so that whoever records one never waits for the end of the chain."""

    event_id = models.BigIntegerField(primary_key=True)


class TrailLink(models.Model):
    """An audit event's place in the chain. It has no foreign key, since it must outlast an event that is removed."""

    position = models.PositiveBigIntegerField(primary_key=True)
    event_id = models.BigIntegerField(unique=True)
    # The hashes of who did what and when, and of the words, which may be redacted.
    facts = models.CharField(max_length=64)
    words = models.CharField(max_length=64)
    # Replaced on redaction, so that the former words cannot be confirmed by guessing.
    salt = models.CharField(max_length=32)
    # The hash of this link and of all those before it.
    chain = models.CharField(max_length=64)

    class Meta:
        triggers = [pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.position}"
