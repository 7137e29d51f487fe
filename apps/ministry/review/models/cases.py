import msgspec
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from apps.declarations.models import Declaration, Stage, Version
from apps.declarations.models.permanence import permanent
from apps.protocols.recomputation import Recomputation
from apps.support.accounts.models import User

# The reviewers have the next move.
WAITING = (Stage.TO_REVIEW, Stage.ANSWERED)
OPEN = (*WAITING, Stage.ASKED, Stage.CORRECTION_REQUESTED)
TONES: dict[str, str] = {
    Stage.TO_REVIEW: "info",
    Stage.ANSWERED: "info",
    Stage.CORRECTION_REQUESTED: "warning",
    Stage.ACCEPTED: "success",
    Stage.VOIDED: "danger",
}


class Case(models.Model):
    """A submitted declaration on its reviewers' desk. It repeats what the queue filters and sorts by."""

    declaration = models.OneToOneField(Declaration, models.PROTECT, primary_key=True, related_name="case")
    regime = models.CharField(max_length=40)
    year = models.PositiveSmallIntegerField()
    stage = models.CharField(max_length=30, choices=Stage.choices)
    name = models.CharField(max_length=300)
    # Without case or accents, for an alphabetical order whatever the database's collation.
    folded_name = models.TextField(default="")
    # The establishment's name, its present operator's and its NPRI number, folded likewise.
    searched = models.TextField(default="")
    version = models.ForeignKey(Version, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    received_at = models.DateTimeField()
    main_figure = models.DecimalField(max_digits=40, decimal_places=9, default=0)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    # The automatic checks' part.
    checked = models.BooleanField(default=True)
    risk = models.PositiveSmallIntegerField(default=0)
    flags = models.JSONField(default=list)
    flag_kinds = ArrayField(models.CharField(max_length=30), default=list)
    # A sector and a measure: intensities are compared within one group and year.
    peer_group = models.CharField(max_length=80, blank=True)
    intensity = models.DecimalField(max_digits=40, decimal_places=9, null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["-risk", "received_at", "declaration"],
                include=["regime", "stage", "assignee"],
                condition=models.Q(stage__in=[stage.value for stage in OPEN]),
                name="open_cases_by_risk",
            ),
            models.Index(fields=["-risk", "received_at", "declaration"]),
            models.Index(fields=["received_at", "declaration"]),
            models.Index(fields=["folded_name", "-year", "declaration"]),
            models.Index(fields=["-main_figure", "declaration"]),
            models.Index(fields=["stage", "regime", "year"]),
            models.Index(fields=["year", "peer_group"]),
        ]

    def __str__(self) -> str:
        return str(self.declaration)

    def get_absolute_url(self) -> str:
        return reverse("review:case", args=[self.pk])

    @property
    def tone(self) -> str:
        return TONES.get(self.stage, "neutral")


class StaleChecks(models.Model):
    """Asks the worker to check a case again. Rows are only added and removed, so nobody waits for a lock."""

    case = models.ForeignKey(Case, models.CASCADE, related_name="+")


class Recalculation(models.Model):
    """A version as the latest release to look at it calculates it. `outcome` is null if it gives the signed figures."""

    version = models.OneToOneField(Version, models.PROTECT, primary_key=True, related_name="recalculation")
    release = models.CharField(max_length=20)
    outcome = models.JSONField(null=True, blank=True)

    @property
    def recomputation(self) -> Recomputation:
        return msgspec.convert(self.outcome, Recomputation)


class Note(models.Model):
    """For reviewers alone. Its words go into no log, audit trail or mail."""

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="review_notes")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    text = models.TextField()

    class Meta:
        ordering = ["-at", "-id"]
        triggers = permanent()
