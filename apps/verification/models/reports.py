import uuid

from django.db import models
from django.urls import reverse

from apps.declarations.models import FrozenDocument, Version
from apps.declarations.models.permanence import permanent
from apps.facilities.models import Operator
from apps.support.accounts.models import User
from apps.support.accounts.signing import FACTOR_NAMES
from apps.support.storage.models import StoredFile
from apps.verification.models.mandates import Conclusion, Mandate
from apps.verification.models.team import Review


class Report(models.Model):
    """A signed report. Its other columns repeat what lists need from the document."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="reports")
    # The mandate's when it was signed.
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="+")
    # Counts the declaration's reports.
    number = models.PositiveIntegerField()
    version = models.ForeignKey(Version, models.PROTECT, related_name="reports")
    # Also covered, under section 6.7 (2).
    initial_version = models.ForeignKey(Version, models.PROTECT, null=True, blank=True, related_name="+")
    document = models.ForeignKey(FrozenDocument, models.PROTECT, related_name="+")
    iso_report = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    conclusion = models.CharField(max_length=10, choices=Conclusion.choices)
    review = models.ForeignKey(Review, models.PROTECT, null=True, blank=True, related_name="+")
    signed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    signed_at = models.DateTimeField()
    factors = models.JSONField(default=list)
    language = models.CharField(max_length=2)

    class Meta:
        ordering = ["-number"]
        triggers = permanent()
        constraints = [models.UniqueConstraint(fields=["mandate", "number"], name="reports_are_numbered")]

    def __str__(self) -> str:
        return str(self.version)

    def get_absolute_url(self) -> str:
        return reverse("verification:report", args=[self.pk])

    @property
    def sha256(self) -> str:
        return self.document_id

    @property
    def is_transmitted(self) -> bool:
        return hasattr(self, "transmission")

    @property
    def is_sealed(self) -> bool:
        return hasattr(self, "sealed")

    @property
    def factor_names(self) -> list[str]:
        return [str(FACTOR_NAMES.get(factor, factor)) for factor in self.factors]

    @property
    def tone(self) -> str:
        return {"positive": "success", "qualified": "warning", "negative": "danger"}[self.conclusion]


class Transmission(models.Model):
    """The emitter sent the report to the ministry."""

    report = models.OneToOneField(Report, models.PROTECT, primary_key=True, related_name="transmission")
    transmitted_at = models.DateTimeField()
    transmitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        triggers = permanent()


class SealedReport(models.Model):
    report = models.OneToOneField(Report, models.PROTECT, primary_key=True, related_name="sealed")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    sealed_at = models.DateTimeField()

    class Meta:
        triggers = permanent()
