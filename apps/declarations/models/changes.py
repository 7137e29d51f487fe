from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.declarations.models.drafts import Draft
from apps.support.accounts.models import Organization, User
from apps.support.storage.models import StoredFile


class Way(models.TextChoices):
    PAGE = "page", _("in a form")
    SHEET = "sheet", _("on the fuel sheet")
    IMPORT = "import", _("by importing a table")
    FILE = "file", _("by uploading a workbook or a declaration file")
    API = "api", _("through the API")
    RESTORE = "restore", _("from the history")


class DraftChange(models.Model):
    """One source, or the rest of the draft, before and after someone changed it. One act's rows share `began_at`."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="changes", db_index=False)
    # The operator for which it was made. No other reads it, even one that takes the draft over.
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+", db_index=False)
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    way = models.CharField(max_length=10, choices=Way)
    began_at = models.DateTimeField()
    at = models.DateTimeField()
    # Whether the same person's next saves may join it.
    is_open = models.BooleanField()
    # A source's identity, and its id, which is its place in the draft. Both are null for the rest of the draft.
    source = models.UUIDField(null=True, blank=True)
    position = models.BigIntegerField(null=True, blank=True)
    # Null where the source did not exist.
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)
    # Those that it took out of the draft, which the store must keep.
    files = models.ManyToManyField(StoredFile, related_name="+", blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["draft", "-id"], name="changes_of_a_draft")]

    def __str__(self) -> str:
        return f"{self.draft_id} {self.at:%F %T}"
