import uuid

import msgspec
from django.conf import settings
from django.db import models
from django.urls import reverse

from apps.declarations.models import DraftSource
from apps.facilities.models import Establishment
from apps.imports.outcome import Outcome
from apps.storage.models import StoredFile


class TableImport(models.Model):
    """A file on its way into a source's table. The source knows nothing of it until it is confirmed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    source = models.ForeignKey(DraftSource, models.CASCADE, related_name="+")
    table = models.CharField(max_length=80)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    # The filer's answers: the keys that stand beside "file" in a declaration.
    choices = models.JSONField(default=dict, blank=True)
    # Counts the readings asked for, so that a slow one cannot overwrite a later one.
    reading = models.PositiveIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    # A percentage while the file is being read, and null once `outcome` is current.
    progress = models.PositiveSmallIntegerField(null=True, blank=True)
    touched_at = models.DateTimeField()
    outcome_json = models.TextField(default="{}")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("imports:review", args=[self.pk])

    @property
    def outcome(self) -> Outcome:
        return msgspec.json.decode(self.outcome_json, type=Outcome)


class RememberedMatch(models.Model):
    """How a source's table was last matched. A source keeps its identity from year to year."""

    establishment = models.ForeignKey(Establishment, models.CASCADE, related_name="+")
    source_identity = models.UUIDField()
    table = models.CharField(max_length=80)
    titles = models.JSONField()
    choices = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["establishment", "source_identity", "table"], name="one_match_for_a_table")
        ]

    def __str__(self) -> str:
        return self.table
