import uuid

from django.db import models

from apps.facilities.models import Establishment
from apps.support.accounts.models import User
from apps.support.storage.models import StoredFile


class HistoryFile(models.Model):
    """A file of earlier years' totals, kept from its preview on."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    loaded_at = models.DateTimeField(null=True, blank=True)
    # Empty when it was loaded by the command.
    loaded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-loaded_at", "id"]

    def __str__(self) -> str:
        return self.name


class FormerIdentifier(models.Model):
    """The identifier, in imported files, of a duplicate that was merged into this establishment."""

    external_id = models.CharField(max_length=40, primary_key=True)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="+")
