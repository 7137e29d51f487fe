import msgspec
from django.db import models

from apps.common.text import Text
from apps.declarations.models import Version
from apps.ministry.editions.models import StoredEdition
from apps.protocols.recomputation import Difference


class Trial(models.Model):
    """One state of an edition, tried on a year's declarations."""

    edition = models.ForeignKey(StoredEdition, models.PROTECT, related_name="+")
    sha256 = models.CharField(max_length=64)
    year = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sha256", "year"], name="tried_once")]


class Effect(models.Model):
    """What the edition would make of one signed version. The version itself is never touched."""

    trial = models.ForeignKey(Trial, models.CASCADE, related_name="effects")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    figures = models.JSONField(default=list)
    # The errors and breaches that would newly stand in the way of signing.
    findings = models.JSONField(default=list)
    changes = models.BooleanField(default=False)
    failed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["trial", "version"], name="version_tried_once")]

    @property
    def differences(self) -> list[Difference]:
        return msgspec.convert(self.figures, list[Difference])

    @property
    def messages(self) -> list[Text]:
        return msgspec.convert(self.findings, list[Text])
