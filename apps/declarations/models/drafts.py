import uuid

from django.db import models
from django.urls import reverse

from apps.common.text import Text
from apps.declarations.models.declarations import Declaration
from apps.declarations.models.versions import Version
from apps.facilities.models import Installation
from apps.protocols.declaration import Document
from apps.support.storage.models import StoredFile


class Edited(models.Model):
    """Something that two people, or two tabs, may edit at once."""

    revision = models.PositiveIntegerField(default=0)
    # Identifies the page that saved last, whose own later saves are no conflict.
    editor = models.CharField(max_length=40, blank=True)
    notes = models.TextField(blank=True)
    # By the code of the breach that they justify.
    justifications = models.JSONField(default=dict, blank=True)

    class Meta:
        abstract = True


class Draft(Edited):
    declaration = models.OneToOneField(Declaration, models.PROTECT, primary_key=True, related_name="draft")
    corrects = models.ForeignKey(Version, models.PROTECT, null=True, blank=True, related_name="+")
    elected_edition = models.CharField(max_length=80, blank=True)
    # The edition that the filer last saw, to tell them when another takes its place.
    known_edition = models.CharField(max_length=80)
    sections = models.JSONField(default=dict, blank=True)
    notice = models.JSONField(default=dict, blank=True)
    # For a correction: lists of the ids of sources that were split, merged or renamed.
    source_groups = models.JSONField(default=list, blank=True)
    # The control of its sections that was saved between two keystrokes, if any.
    typing = models.JSONField(default=dict, db_default={}, blank=True)

    def __str__(self) -> str:
        return str(self.declaration)


class DraftSource(Edited):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="sources")
    # The same across versions and years.
    identity = models.UUIDField(default=uuid.uuid4)
    name = models.CharField(max_length=200)
    method = models.CharField(max_length=80)
    inputs = models.JSONField(default=dict, blank=True)
    installation = models.ForeignKey(Installation, models.PROTECT, null=True, blank=True, related_name="+")
    monitoring_system = models.BooleanField(default=False)
    measured_by = models.CharField(max_length=40, blank=True)
    # The edition under which its inputs were last saved. Blank stands for the one that ships for the year.
    entered_under = models.CharField(max_length=80, blank=True)
    # The control that was saved between two keystrokes, if any.
    typing = models.JSONField(default=dict, db_default={}, blank=True)
    result_key = models.CharField(max_length=64, blank=True)
    result = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["draft", "identity"], name="source_once_in_a_draft")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("declarations:source", args=[self.draft_id, self.identity])


class DraftDocument(models.Model):
    """A supporting document, or the file that a table came from."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="documents")
    source = models.ForeignKey(DraftSource, models.CASCADE, null=True, blank=True, related_name="documents")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    description = models.CharField(max_length=500, blank=True)
    original_of = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["name", "file_id", "description"]

    def __str__(self) -> str:
        return self.name

    @property
    def about(self) -> Text | None:
        return self.as_listed().about

    def as_listed(self) -> Document:
        return Document(name=self.name, sha256=self.file_id, description=self.description, original_of=self.original_of)
