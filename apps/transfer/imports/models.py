import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from apps.declarations.models import Declaration
from apps.facilities.models import Establishment
from apps.support.storage.models import StoredFile


class Upload(models.Model):
    """A file on its way into a draft, which knows nothing of it until it is confirmed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    # The key of a `kinds.Kind`.
    kind = models.CharField(max_length=20)
    declaration = models.ForeignKey(Declaration, models.CASCADE, related_name="+")
    # Where a table goes. Both are empty for a whole declaration.
    source_identity = models.UUIDField(null=True, blank=True)
    table = models.CharField(max_length=80, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    # The filer's answers, in a shape of the kind's own.
    choices = models.JSONField(default=dict, blank=True)
    # Counts the readings asked for, so that a slow one cannot overwrite a later one.
    reading = models.PositiveIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    # A percentage while the file is being read, and null afterwards.
    progress = models.PositiveSmallIntegerField(null=True, blank=True)
    touched_at = models.DateTimeField()
    # The hash of all that the outcome, or the failure, was worked out from.
    basis = models.CharField(max_length=64, blank=True)
    outcome_json = models.TextField(blank=True)
    # Why there is no outcome, as a `Text`.
    failure = models.JSONField(null=True, blank=True)
    # The row outlasts its confirmation, so that going back to its page says what became of it.
    confirmed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("imports:review", args=[self.pk])


class RememberedMatch(models.Model):
    """How a source's table was last read. A source keeps its identity from year to year."""

    establishment = models.ForeignKey(Establishment, models.CASCADE, related_name="+")
    source_identity = models.UUIDField()
    table = models.CharField(max_length=80)
    # What the reader says may hold for another file.
    choices = models.JSONField()
    # The questions and answers in words, to show where they are used again.
    answers = models.JSONField(default=list, blank=True)
    # Its fuel or meter, if it came from a sheet that filled several sources.
    share = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["establishment", "source_identity", "table"], name="one_match_for_a_table")
        ]

    def __str__(self) -> str:
        return self.table
