import uuid

import msgspec
from django.db import models
from django.db.models import F, Func, Value
from django.urls import reverse

from apps.declarations.models.declarations import Declaration, Status
from apps.declarations.models.permanence import permanent
from apps.facilities.models import Operator
from apps.protocols.recomputation import Difference
from apps.support.accounts.models import User
from apps.support.accounts.signing import FACTOR_NAMES
from apps.support.storage.models import StoredFile
from apps.support.ui.dates import day_in_quebec


class FrozenDocument(models.Model):
    """Canonical JSON, kept apart from the rows that lists read."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    text = models.TextField()

    class Meta:
        triggers = permanent()
        constraints = [
            models.CheckConstraint(
                condition=models.Q(
                    sha256=Func(
                        Func(Func(F("text"), Value("UTF8"), function="convert_to"), function="sha256"),
                        Value("hex"),
                        function="encode",
                        output_field=models.CharField(),
                    )
                ),
                name="named_by_its_hash",
            )
        ]


class Version(models.Model):
    """A declaration as it was frozen. Its other columns repeat what lists and later years need from the document."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    document = models.ForeignKey(FrozenDocument, models.PROTECT, related_name="versions")
    corrects = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    frozen_at = models.DateTimeField()
    frozen_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # The operator that the document names. It keeps what it signed, whoever files for the year afterward.
    operator = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="+")
    edition = models.CharField(max_length=80)
    # The result's first headline figure.
    main_figure = models.DecimalField(max_digits=40, decimal_places=9, null=True, blank=True)
    main_unit = models.CharField(max_length=20, blank=True)
    # The regime's own: see `Regime.summary`.
    summary = models.JSONField(default=dict)

    class Meta:
        ordering = ["-number"]
        triggers = permanent()
        constraints = [models.UniqueConstraint(fields=["declaration", "number"], name="versions_are_numbered")]

    def __str__(self) -> str:
        return f"{self.declaration}, version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("declarations:version", args=[self.pk])

    @property
    def sha256(self) -> str:
        return self.document_id

    @property
    def is_submitted(self) -> bool:
        return hasattr(self, "submission")

    @property
    def is_sealed(self) -> bool:
        return self.is_submitted and hasattr(self.submission, "sealed")

    @property
    def is_voided(self) -> bool:
        return self.is_submitted and hasattr(self.submission, "voiding")


class VersionFile(models.Model):
    version = models.ForeignKey(Version, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)

    class Meta:
        triggers = permanent()


class Submission(models.Model):
    """A version that was signed and received. Its row is the receipt."""

    version = models.OneToOneField(Version, models.PROTECT, primary_key=True, related_name="submission")
    receipt = models.CharField(max_length=30, unique=True)
    received_at = models.DateTimeField(db_index=True)
    # Empty for a correction, which has no deadline of its own.
    due_on = models.DateField(null=True, blank=True)
    # For a filing received outside the system, the member of staff who recorded it.
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    signer_name = models.CharField(max_length=200)
    signer_email = models.CharField(max_length=254, blank=True)
    factors = models.JSONField(default=list)
    received_outside = models.BooleanField(default=False)
    language = models.CharField(max_length=2)
    edition_confirmed = models.BooleanField()

    class Meta:
        triggers = permanent()

    def __str__(self) -> str:
        return self.receipt

    @property
    def factor_names(self) -> list[str]:
        return [str(FACTOR_NAMES.get(factor, factor)) for factor in self.factors]

    @property
    def is_late(self) -> bool:
        """A deadline runs to midnight in Québec, whatever the server's clock."""
        return self.due_on is not None and day_in_quebec(self.received_at) > self.due_on


class SealedCopy(models.Model):
    """The worker's part: the recomputation and the PDF, made once."""

    submission = models.OneToOneField(Submission, models.PROTECT, primary_key=True, related_name="sealed")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    sealed_at = models.DateTimeField()
    # Figures that came out otherwise from the frozen inputs. The signed ones stand.
    differences = models.JSONField(default=list)

    class Meta:
        triggers = permanent()

    @property
    def recomputed_otherwise(self) -> list[Difference]:
        return msgspec.convert(self.differences, list[Difference])


class Voiding(models.Model):
    """A submission made in error. It stays on record, and is no longer in force."""

    submission = models.OneToOneField(Submission, models.PROTECT, primary_key=True, related_name="voiding")
    voided_at = models.DateTimeField()
    voided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reason = models.TextField()

    class Meta:
        triggers = permanent()


class Decision(models.Model):
    """An acceptance, whose reason is for reviewers, or a request for a correction, whose reason is for the filer."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="decisions")
    status = models.CharField(max_length=30, choices=Status.choices)
    reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        db_table = "review_decision"
        ordering = ["-id"]
        triggers = permanent()
