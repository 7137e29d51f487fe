"""The plan, the requests to the emitter and the working papers. Only a request is ever seen outside the body."""

import uuid

from django.db import models
from django.utils.translation import pgettext_lazy

from apps.declarations.models import Question
from apps.support.accounts.models import User
from apps.support.storage.models import StoredFile
from apps.verification.models.mandates import Mandate, Misstatement


class Risk(models.TextChoices):
    LOW = "low", pgettext_lazy("risk", "Low")
    MEDIUM = "medium", pgettext_lazy("risk", "Medium")
    HIGH = "high", pgettext_lazy("risk", "High")


class PlannedSource(models.Model):
    """What the team settled for a source. Until it has one of these, the proposal stands."""

    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="planned_sources")
    source_id = models.CharField(max_length=80)
    source_name = models.TextField()
    risk = models.CharField(max_length=6, choices=Risk.choices)
    to_test = models.BooleanField()
    procedure = models.TextField(blank=True)
    sample_size = models.PositiveIntegerField()
    outcome = models.TextField(blank=True)
    # The fingerprint of the method and inputs that were tested.
    tested_inputs = models.CharField(max_length=64, blank=True)
    tested_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    tested_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["source_name", "id"]
        constraints = [models.UniqueConstraint(fields=["mandate", "source_id"], name="planned_once")]


class Request(models.Model):
    """A question that a body put to the emitter under a mandate."""

    question = models.OneToOneField(Question, models.PROTECT, primary_key=True, related_name="+")
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="requests")
    error = models.ForeignKey(Misstatement, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["question__sent_at", "pk"]


class Paper(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="papers")
    title = models.CharField(max_length=300)
    source_name = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    file_name = models.CharField(max_length=255, blank=True)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField()

    class Meta:
        ordering = ["added_at", "id"]
