from django.db import models
from django.db.models import Q

from apps.declarations.models import Declaration, Version
from apps.facilities.models import Establishment, Region, Sector
from apps.standing.standing import Origin
from apps.standing.steps import Actor


class StoredStanding(models.Model):
    """A copy of a `Standing`, for lists to filter and count. The worker derives it, and `audit` checks it."""

    establishment = models.ForeignKey(Establishment, models.CASCADE, related_name="+", db_index=False)
    year = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=300)
    operator_name = models.CharField(max_length=300, blank=True)
    city = models.CharField(max_length=100, blank=True)
    sector = models.CharField(max_length=30, choices=Sector.choices, blank=True)
    region = models.CharField(max_length=10, choices=Region.choices, blank=True)
    # The three names above without case or accents, which also gives the alphabetical order.
    searched = models.TextField()

    expected = models.BooleanField()
    why = models.JSONField()
    provisional = models.BooleanField()
    due_on = models.DateField()
    verification_due_on = models.DateField()

    # Set while a version is in force.
    declaration = models.ForeignKey(Declaration, models.CASCADE, null=True, blank=True, related_name="+")
    version = models.ForeignKey(Version, models.CASCADE, null=True, blank=True, related_name="+", db_index=False)
    opinion = models.CharField(max_length=10, blank=True)
    imported = models.BooleanField()
    determined = models.BooleanField(default=False)
    # Expected, with neither a declaration nor imported totals.
    missing = models.BooleanField()
    filed_late = models.BooleanField()
    excused = models.BooleanField()
    must_verify = models.BooleanField(default=False)
    # Missing or filed, with a verification report still to come.
    owes_verification = models.BooleanField()
    unverified = models.BooleanField()
    accepted = models.BooleanField()
    next_actor = models.CharField(max_length=10, choices=Actor.choices, blank=True)
    total_co2e = models.PositiveBigIntegerField(null=True, blank=True)

    # From here on, what the register shows once the year is published. With no origin, it shows nothing.
    published_origin = models.CharField(max_length=10, choices=Origin.choices, blank=True)
    published_co2e = models.PositiveBigIntegerField(null=True, blank=True)
    published_edition = models.CharField(max_length=80, blank=True)
    published_opinion = models.CharField(max_length=10, blank=True)
    under_correction = models.BooleanField(default=False)
    gases = models.JSONField(default=dict)
    co2e_only = models.JSONField(default=dict)
    biomass_co2 = models.DecimalField(max_digits=40, decimal_places=9, default=0)

    class Meta:
        db_table = "review_standing"
        constraints = [models.UniqueConstraint(fields=["establishment", "year"], name="one_standing_a_year")]
        indexes = [
            models.Index(fields=["year", "searched", "establishment"]),
            models.Index(fields=["year", "-published_co2e", "establishment"], name="published_largest_first"),
            models.Index(fields=["due_on"], condition=Q(missing=True), name="declarations_owed"),
            models.Index(
                fields=["verification_due_on"], condition=Q(owes_verification=True), name="verifications_owed"
            ),
        ]


class YearTotals(models.Model):
    """A year's standings, counted. Derived, like them."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    # By the keys of `campaign.lists.COUNTED`.
    counts = models.JSONField(default=dict)
    # For the register: [origin, sector, region, establishments, tonnes].
    groups = models.JSONField(default=list)
    # When one of the year's standings last changed.
    counted_at = models.DateTimeField(auto_now=True, null=True)
    # The day of the last rebuild of everything.
    rebuilt_on = models.DateField(null=True, blank=True)


class StaleStanding(models.Model):
    """Asks the worker to draw an establishment's standings again, or everyone's if it names none."""

    establishment = models.ForeignKey(Establishment, models.CASCADE, null=True, blank=True, related_name="+")


class Reminder(models.Model):
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    duty = models.CharField(max_length=20)
    # From the deadline; negative before it.
    days = models.SmallIntegerField()
    sent_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["establishment", "year", "duty", "days"], name="reminded_once")]
