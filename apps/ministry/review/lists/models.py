import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.declarations.models import Version
from apps.declarations.models.permanence import permanent
from apps.facilities.models import Establishment
from apps.support.accounts.models import User


class Subject(models.TextChoices):
    DECLARATION = "declaration", _("Declaration")
    VERIFICATION = "verification", _("Verification report")


class Channel(models.TextChoices):
    EMAIL = "email", _("By email")
    LETTER = "letter", _("By letter")


class Mailing(models.Model):
    """Notices that were issued together."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    issued_at = models.DateTimeField()
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-issued_at", "id"]
        triggers = permanent()

    def __str__(self) -> str:
        return str(self.pk)

    def get_absolute_url(self) -> str:
        return reverse("lists:mailing", args=[self.pk])


class Notice(models.Model):
    """Tells an establishment that something is overdue. It keeps its words, so that a letter prints again the same."""

    mailing = models.ForeignKey(Mailing, models.PROTECT, related_name="notices")
    # Emptied if the establishment is merged into another.
    establishment = models.ForeignKey(Establishment, models.SET_NULL, null=True, related_name="+")
    year = models.PositiveSmallIntegerField()
    subject = models.CharField(max_length=20, choices=Subject.choices)
    due_on = models.DateField()
    channel = models.CharField(max_length=10, choices=Channel.choices)
    name = models.CharField(max_length=300)
    # The lines of a letter's address, or the email addresses.
    addressed_to = models.JSONField()
    has_address = models.BooleanField()
    # Both languages of each.
    title = models.JSONField()
    paragraphs = models.JSONField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["establishment", "year", "subject", "due_on"], name="notice_issued_once")
        ]


class StoredLines(models.Model):
    """A version's lines of the inventory, which spare a list from opening each frozen document. Derived."""

    version = models.OneToOneField(Version, models.CASCADE, primary_key=True, related_name="+")
    text = models.TextField()


class StoredFigures(models.Model):
    """A year's inventory, added up. Derived."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    text = models.TextField()
    # When this year's standings and the year before's had last been counted.
    drawn_from = models.CharField(max_length=100)
