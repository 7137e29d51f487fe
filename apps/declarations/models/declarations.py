import uuid
from collections.abc import Callable

import pgtrigger
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from apps.common.text import Text
from apps.declarations.models.permanence import permanent
from apps.facilities.models import Establishment
from apps.support.accounts.models import Organization, User

# By regime, filled by `register_regime`.
TITLES: dict[str, Callable[["Declaration"], Text]] = {}


class Status(models.TextChoices):
    """Where a declaration stands with its reviewers. A correction in preparation does not change it."""

    DRAFT = "draft", pgettext_lazy("declaration", "Not submitted")
    SUBMITTED = "submitted", pgettext_lazy("declaration", "Submitted")
    CORRECTION_REQUESTED = "correction_requested", pgettext_lazy("declaration", "Correction requested")
    ACCEPTED = "accepted", pgettext_lazy("declaration", "Accepted")


class Stage(models.TextChoices):
    """The status, with the open questions taken into account."""

    TO_REVIEW = "to_review", pgettext_lazy("file", "To review")
    ANSWERED = "answered", pgettext_lazy("file", "Answer received")
    ASKED = "asked", pgettext_lazy("file", "Awaiting an answer")
    CORRECTION_REQUESTED = "correction_requested", pgettext_lazy("file", "Correction requested")
    ACCEPTED = "accepted", pgettext_lazy("file", "Accepted")
    VOIDED = "voided", pgettext_lazy("file", "Voided")


class Declaration(models.Model):
    """A regime, a subject and a period. The subject is the establishment, unless `subject` names a part of it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    regime = models.CharField(max_length=40)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="declarations")
    subject = models.CharField(max_length=80, blank=True)
    subject_name = models.CharField(max_length=300, blank=True)
    year = models.PositiveSmallIntegerField()
    # Empty for the year's main filing.
    period = models.CharField(max_length=80, blank=True)
    # These three are copies for lists. `workflow.settle` derives them from the record.
    status = models.CharField(max_length=30, choices=Status.choices, default=Status.DRAFT)
    in_force = models.OneToOneField("Version", models.PROTECT, null=True, blank=True, related_name="+")
    # The conclusion of the verification report that covers the version in force.
    opinion = models.CharField(max_length=10, blank=True)

    class Meta:
        ordering = ["-year", "regime", "subject_name", "period", "id"]
        indexes = [models.Index(fields=["regime", "year", "status"])]
        constraints = [
            models.UniqueConstraint(
                fields=["establishment", "regime", "subject", "year", "period"], name="one_declaration_a_period"
            ),
            models.CheckConstraint(
                condition=models.Q(status="draft", in_force__isnull=True)
                | (~models.Q(status="draft") & models.Q(in_force__isnull=False)),
                name="submitted_has_a_version_in_force",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.establishment}, {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("declarations:declaration", args=[self.pk])

    @property
    def title(self) -> str:
        return str(TITLES[self.regime](self))

    @property
    def tone(self) -> str:
        return {"submitted": "info", "correction_requested": "warning", "accepted": "success"}.get(
            self.status, "neutral"
        )


class Event(models.Model):
    """A line of the workflow log. All who can open the declaration read it, unless `audience` narrows that."""

    class Audience(models.TextChoices):
        ALL = "all"
        FILER = "filer"
        REVIEWERS = "reviewers"

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="events")
    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=80)
    description = models.JSONField()
    detail = models.TextField(blank=True)
    status = models.CharField(max_length=30, choices=Status.choices)
    audience = models.CharField(max_length=10, choices=Audience.choices, default=Audience.ALL)

    class Meta:
        ordering = ["-at", "-id"]
        triggers = permanent()


class Grant(models.Model):
    """Lets an organization's members read a declaration's frozen versions and their documents."""

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="grants")
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    granted_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["declaration", "organization"], condition=models.Q(revoked_at__isnull=True), name="granted_once"
            )
        ]


class Contribution(models.Model):
    """Who has worked on a declaration's figures, which bears on a verifier's independence."""

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="contributions")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    last_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["declaration", "user"], name="contributor_listed_once")]


class ImportedYear(models.Model):
    """A year's greenhouse gas totals loaded from a file. A declaration for the year prevails over it."""

    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="imported_years")
    year = models.PositiveSmallIntegerField()
    total_co2e = models.PositiveBigIntegerField()
    verification_co2e = models.PositiveBigIntegerField()
    # Tonnes by gas, as decimal strings.
    gases = models.JSONField(default=dict)
    # Families of gases known only in CO₂ equivalent.
    co2e_only = models.JSONField(default=dict)
    biomass_co2 = models.DecimalField(max_digits=24, decimal_places=9, default=0)

    class Meta:
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["establishment", "year"], name="year_imported_once")]


class Excuse(models.Model):
    """The ministry excuses a year's lateness, for the declaration and for its verification report."""

    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    reason = models.TextField()
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        db_table = "review_excuse"
        triggers = permanent()
        constraints = [models.UniqueConstraint(fields=["establishment", "year"], name="excused_once")]


class Determination(models.Model):
    """A year's emissions as the Minister determined them (section 6.11). Until withdrawn, it alone counts."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="determinations")
    year = models.PositiveSmallIntegerField()
    co2e = models.PositiveBigIntegerField()
    reasons = models.TextField()
    determined_on = models.DateField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-year", "-recorded_at"]
        triggers = [pgtrigger.Protect(name="withdrawn_not_deleted", operation=pgtrigger.Delete)]
        constraints = [
            models.UniqueConstraint(
                fields=["establishment", "year"], condition=models.Q(withdrawn_at__isnull=True), name="determined_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.establishment}, {self.year}"
