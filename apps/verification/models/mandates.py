"""A mandate and the verifier's working file, which stays editable. A signed report keeps its own copy."""

import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.declarations.models import Declaration, Version
from apps.facilities.models import Operator
from apps.support.accounts.models import User
from apps.support.storage.models import StoredFile
from apps.verification.models.bodies import Body


class Conclusion(models.TextChoices):
    POSITIVE = "positive", pgettext_lazy("conclusion", "Positive")
    QUALIFIED = "qualified", pgettext_lazy("conclusion", "Positive with qualifications")
    NEGATIVE = "negative", pgettext_lazy("conclusion", "Negative")


class Mandate(models.Model):
    """One body's verification of one declaration, through as many versions as the emitter hands over."""

    class Status(models.TextChoices):
        OFFERED = "offered", pgettext_lazy("mandate", "Offered")
        ACCEPTED = "accepted", pgettext_lazy("mandate", "Accepted")
        # After a change of operator, until the new one confirms it.
        SUSPENDED = "suspended", pgettext_lazy("mandate", "Awaiting the new operator")
        DECLINED = "declined", pgettext_lazy("mandate", "Declined")
        WITHDRAWN = "withdrawn", pgettext_lazy("mandate", "Withdrawn")

    OPEN = (Status.OFFERED, Status.ACCEPTED, Status.SUSPENDED)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="mandates")
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="+")
    body = models.ForeignKey(Body, models.PROTECT, related_name="mandates")
    # The one handed over last.
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.OFFERED)
    # That version can no longer be filed, and both parties were told.
    outdated = models.BooleanField(default=False)
    message = models.TextField(blank=True)
    offered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    offered_at = models.DateTimeField()
    verifier = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    # Who declared the body's independence, and when.
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    accepted_at = models.DateTimeField(null=True, blank=True)
    # Whom the report names for the body, if not the administrator who accepted.
    representative = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    closing_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-offered_at", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["declaration"],
                condition=models.Q(status__in=["offered", "accepted", "suspended"]),
                name="one_open_mandate",
            ),
            models.CheckConstraint(
                condition=~models.Q(status="accepted")
                | models.Q(verifier__isnull=False, accepted_by__isnull=False, accepted_at__isnull=False),
                name="accepted_with_a_verifier_and_independence",
            ),
        ]

    def __str__(self) -> str:
        return str(self.declaration)

    def get_absolute_url(self) -> str:
        return reverse("verification:mandate", args=[self.pk])

    @property
    def emitter_url(self) -> str:
        return reverse("verification:of_declaration", args=[self.declaration_id])

    @property
    def is_offered(self) -> bool:
        return self.status == self.Status.OFFERED

    @property
    def is_accepted(self) -> bool:
        return self.status == self.Status.ACCEPTED

    @property
    def is_suspended(self) -> bool:
        return self.status == self.Status.SUSPENDED

    @property
    def tone(self) -> str:
        return {"offered": "warning", "suspended": "warning", "accepted": "info"}.get(self.status, "neutral")


class ReportDraft(models.Model):
    mandate = models.OneToOneField(Mandate, models.PROTECT, primary_key=True, related_name="draft")
    verifier_phone = models.CharField(_("telephone of the designated verifier"), max_length=40, blank=True)
    started_on = models.DateField(_("first day of the verification"), null=True, blank=True)
    ended_on = models.DateField(_("last day of the verification"), null=True, blank=True)
    corrections = models.TextField(_("other corrections made following the verification"), blank=True)
    initial_findings = models.TextField(_("findings on the initial declaration"), blank=True)
    reasonable_assurance = models.BooleanField(default=False)
    conclusion = models.CharField(_("conclusion"), max_length=10, choices=Conclusion.choices, blank=True)
    statement = models.TextField(_("conclusions on accuracy and reliability"), blank=True)
    iso_report = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    iso_report_name = models.CharField(max_length=255, blank=True)
    visit_reason = models.TextField(blank=True)
    review_asked_at = models.DateTimeField(null=True, blank=True)
    # Kept from the emitter, who could otherwise tell which rows will be traced.
    sample_seed = models.UUIDField(default=uuid.uuid4)


class Visit(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="visits")
    visited_on = models.DateField(_("date of the visit"))
    visitor = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("made by"))
    place = models.CharField(_("place visited"), max_length=300)
    notes = models.TextField(_("what was examined"), blank=True)

    class Meta:
        ordering = ["visited_on", "id"]


class Misstatement(models.Model):
    """An error or omission (section 6.9, paragraph 4)."""

    WHOLE = "declaration"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="misstatements")
    found_in = models.ForeignKey(Version, models.PROTECT, related_name="+")
    logged_at = models.DateTimeField()
    # Empty for a source that was omitted, and WHOLE for what belongs to no source.
    source_id = models.CharField(max_length=80, blank=True)
    source_name = models.CharField(max_length=200)
    description = models.TextField(_("description"))
    # Without a sign, so that opposite errors do not cancel.
    tonnes = models.DecimalField(max_digits=24, decimal_places=9)
    # Each is a `content.InUnit`.
    reference_units = models.JSONField(default=list, blank=True)
    # The `recalculation.Recalculated` that it was logged from.
    recalculation = models.JSONField(null=True, blank=True)
    shared = models.BooleanField(default=False)
    corrected_in = models.ForeignKey(Version, models.PROTECT, null=True, blank=True, related_name="+")
    correction = models.TextField(_("correction made"), blank=True)

    class Meta:
        ordering = ["logged_at", "id"]
        constraints = [models.CheckConstraint(condition=models.Q(tonnes__gte=0), name="tonnes_have_no_sign")]


class FollowUp(models.Model):
    """Progress on an error that an earlier verification left uncorrected (section 6.9, paragraph 4.1)."""

    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="follow_ups")
    # Its id in the earlier report.
    error_id = models.UUIDField()
    progress = models.TextField()
    resolved = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["mandate", "error_id"], name="followed_up_once")]
