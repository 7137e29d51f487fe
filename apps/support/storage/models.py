import pgtrigger
from django.db import models
from django.utils import timezone


class StoredFile(models.Model):
    """Unchanging content, named by its hash. Whatever refers to it keeps its file name and decides who may read it."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    size = models.PositiveBigIntegerField()
    stored_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(sha256__regex=r"^[0-9a-f]{64}$"), name="is_a_sha256")]
        triggers = [pgtrigger.Protect(name="unchanging", operation=pgtrigger.Update | pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.sha256

    @property
    def path(self) -> str:
        return f"{self.sha256[:2]}/{self.sha256}"


class UnnamedFile(models.Model):
    """A file in the store, with or without a row, that nothing referred to at the last purge."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    since = models.DateTimeField()


class Quota(models.Model):
    """An organization's own quota, in place of the usual one."""

    organization_id = models.UUIDField(primary_key=True)
    megabytes = models.PositiveIntegerField()
