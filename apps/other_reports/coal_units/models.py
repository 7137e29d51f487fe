import uuid
from datetime import date

import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import pgettext, pgettext_lazy

from apps.declarations.models import FrozenDocument
from apps.declarations.models.drafts import Edited
from apps.declarations.models.permanence import permanent
from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_edition
from apps.protocols.coal.days import days_after
from apps.protocols.coal.filings.case import Kind
from apps.protocols.coal.filings.examining import KINDS
from apps.protocols.coal.filings.temporary_exemption import REVOCATION_GROUNDS
from apps.protocols.coal.methods import FEDERAL_COAL
from apps.support.accounts.models import Organization, User
from apps.support.accounts.signing import FACTOR_NAMES
from apps.support.storage.models import StoredFile
from apps.support.ui.dates import day_in_quebec


class Unit(models.Model):
    """Its details are those of its signed registration and notices of change. These columns serve lists."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="coal_units")
    name = models.CharField(max_length=200)
    number = models.CharField(max_length=30, blank=True)
    decommissioned_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["number"], condition=~Q(number=""), name="one_unit_a_number")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("coal_units:unit", args=[self.pk])


class Outcome(models.TextChoices):
    REGISTERED = "registered", pgettext_lazy("coal filing", "Number assigned")
    GRANTED = "granted", pgettext_lazy("coal filing", "Granted")
    REFUSED = "refused", pgettext_lazy("coal filing", "Refused")
    ENDED = "ended", pgettext_lazy("coal filing", "End recorded")
    REVOCATION_PROPOSED = "revocation_proposed", pgettext_lazy("coal filing", "Revocation proposed")
    MAINTAINED = "maintained", pgettext_lazy("coal filing", "Exemption maintained")
    REVOKED = "revoked", pgettext_lazy("coal filing", "Revoked")


class Filing(Edited):
    """A registration, an application or a notice. Once it is signed, the database refuses to change it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="filings")
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=40)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="followers")
    values = models.JSONField(default=dict, blank=True)
    notes = justifications = None  # type: ignore[assignment]

    document = models.ForeignKey(FrozenDocument, models.PROTECT, null=True, blank=True, related_name="+")
    signed_at = models.DateTimeField(null=True, blank=True)
    signed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    signer_name = models.CharField(max_length=200, blank=True)
    factors = models.JSONField(default=list, blank=True)
    due_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-signed_at", "id"]
        triggers = [
            pgtrigger.Protect(
                name="signed",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__signed_at__isnull=False),
            )
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(signed_at=None, signed_by=None, document=None)
                | Q(signed_at__isnull=False, signed_by__isnull=False, document__isnull=False),
                name="a_signed_filing_is_frozen",
            ),
            models.UniqueConstraint(
                fields=["unit"], condition=Q(kind="registration", signed_at__isnull=False), name="a_unit_registers_once"
            ),
            models.UniqueConstraint(
                fields=["unit", "organization", "kind", "parent"],
                condition=Q(signed_at=None),
                nulls_distinct=False,
                name="one_draft_of_a_kind",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.definition.title}, {self.unit}"

    def get_absolute_url(self) -> str:
        return reverse("coal_units:filing", args=[self.pk])

    @property
    def definition(self) -> Kind:
        return KINDS[self.kind]

    @property
    def reference(self) -> str:
        return f"CHB-{self.pk.hex[:4]}-{self.pk.hex[4:8]}".upper()

    @property
    def made_on(self) -> date:
        assert self.signed_at
        return day_in_quebec(self.signed_at)

    @property
    def is_late(self) -> bool:
        return bool(self.signed_at and self.due_on and self.made_on > self.due_on)

    @property
    def factor_names(self) -> list[str]:
        return [str(FACTOR_NAMES.get(factor, factor)) for factor in self.factors]

    @property
    def latest(self) -> "Decision | None":
        return next(reversed(list(self.decisions.all())), None)

    @property
    def outcome(self) -> str:
        return latest.outcome if (latest := self.latest) else ""

    def decision(self, outcome: Outcome) -> "Decision | None":
        return next((decision for decision in self.decisions.all() if decision.outcome == outcome), None)

    @property
    def awaits_decision(self) -> bool:
        return bool(
            self.signed_at and (self.definition.decided_within or self.kind == "registration") and not self.outcome
        )

    @property
    def decision_due_on(self) -> date | None:
        if not (self.signed_at and self.definition.decided_within):
            return None
        return days_after(
            self.made_on, governing_edition(FEDERAL_COAL, self.made_on.year), self.definition.decided_within
        )

    @property
    def state(self) -> tuple[str, str]:
        """Its words and its tone."""
        if not self.signed_at:
            return pgettext("coal filing", "Draft"), "neutral"
        if self.awaits_decision:
            return pgettext("coal filing", "Awaiting the Minister"), "info"
        if not self.outcome:
            return pgettext("coal filing", "Received"), "success"
        tones = {"refused": "danger", "revoked": "danger", "revocation_proposed": "warning", "ended": "neutral"}
        return str(Outcome(self.outcome).label), tones.get(self.outcome, "success")


class Attachment(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    filing = models.ForeignKey(Filing, models.CASCADE, related_name="attachments")
    # One of the kind's documents, or empty for any other.
    purpose = models.CharField(max_length=40, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["purpose", "name", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def purpose_label(self) -> str:
        return next(
            (str(document.label) for document in self.filing.definition.documents if document.key == self.purpose), ""
        )


class Decision(models.Model):
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=30, choices=Outcome.choices)
    reasons = models.TextField(blank=True)
    ground = models.CharField(max_length=30, blank=True)
    # The last day of effect, or for a proposed revocation the last day for representations.
    day = models.DateField(null=True, blank=True)
    decided_at = models.DateTimeField()
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]
        triggers = permanent()
        constraints = [
            models.UniqueConstraint(
                fields=["filing"],
                condition=Q(outcome__in=["registered", "granted", "refused"]),
                name="a_filing_is_decided_once",
            ),
            models.CheckConstraint(condition=Q(outcome="registered") | ~Q(reasons=""), name="a_decision_has_reasons"),
        ]

    def __str__(self) -> str:
        return self.get_outcome_display()

    @property
    def ground_label(self) -> str:
        return str(REVOCATION_GROUNDS.get(self.ground, ""))
