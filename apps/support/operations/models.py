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
