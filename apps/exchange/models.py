import uuid

from django.db import models
from django.urls import reverse

from apps.accounts.models import User
from apps.declarations.models import Draft
from apps.storage.models import StoredFile


class Upload(models.Model):
    """A file that waits for its sender to confirm what it would change. It goes once that is done."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    sent_at = models.DateTimeField()
    attempts = models.PositiveSmallIntegerField(default=0)
    # The rest is empty until the file has been read.
    preview = models.TextField(blank=True)
    draft_state = models.CharField(max_length=64, blank=True)
    proposed = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("exchange:preview", args=[self.draft_id, self.pk])
