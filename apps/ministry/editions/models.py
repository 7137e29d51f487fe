import json
from functools import lru_cache

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from apps.common.canonical import sha256, to_document
from apps.common.text import Text
from apps.protocols.editions.files import edition_file
from apps.protocols.editions.model import read_edition
from apps.protocols.engine.edition import Edition
from apps.support.accounts.models import User


class State(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("edition", "In preparation")
    PROPOSED = "proposed", pgettext_lazy("edition", "Awaiting approval")
    PUBLISHED = "published", pgettext_lazy("edition", "Published")
    DISCARDED = "discarded", pgettext_lazy("edition", "Discarded")


class StoredEdition(models.Model):
    """An edition made in the service. No row is ever deleted, so no id is ever reused."""

    id = models.CharField(primary_key=True, max_length=80)
    regime = models.CharField(max_length=40)
    base = models.CharField(max_length=80)
    state = models.CharField(max_length=10, choices=State.choices, default=State.DRAFT)
    # The edition file. The five columns after it repeat what lookups and lists need.
    text = models.TextField()
    sha256 = models.CharField(max_length=64, db_index=True)
    title = models.JSONField()
    first_year = models.PositiveSmallIntegerField()
    last_year = models.PositiveSmallIntegerField(null=True, blank=True)
    electable_years = ArrayField(models.PositiveSmallIntegerField(), default=list, blank=True)
    started_at = models.DateTimeField()
    proposed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    proposed_at = models.DateTimeField(null=True, blank=True)
    # How many editions were published when it was proposed.
    proposed_after = models.PositiveIntegerField(default=0)
    sent_back_because = models.TextField(blank=True)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    published_at = models.DateTimeField(null=True, blank=True)
    # Its place in the order of publication. Of the editions that cover a year, the last governs it.
    rank = models.PositiveIntegerField(null=True, blank=True, unique=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=~Q(state="published")
                | (
                    Q(proposed_by__isnull=False, approved_by__isnull=False, rank__isnull=False)
                    & ~Q(approved_by=F("proposed_by"))
                ),
                name="published_by_two_people",
            )
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="closed_never_changes",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__state="published") | pgtrigger.Q(old__state="discarded"),
            ),
            pgtrigger.Protect(
                name="proposed_as_it_is",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__state="proposed") & pgtrigger.Q(old__text__df=pgtrigger.F("new__text")),
            ),
        ]

    def __str__(self) -> str:
        return f"{Text(**self.title)} ({self.id})"

    def get_absolute_url(self) -> str:
        return reverse("editions:edition", args=[self.pk])

    @property
    def edition(self) -> Edition:
        return _parsed(self.text)

    def set_edition(self, edition: Edition) -> None:
        self.text = edition_file(edition)
        self.sha256, self.title = sha256(self.text.encode()), to_document(edition.title)
        self.first_year, self.last_year = edition.first_year, edition.last_year
        self.electable_years = edition.electable_years

    @property
    def is_open(self) -> bool:
        return self.state in (State.DRAFT, State.PROPOSED)


class Confirmation(models.Model):
    """The word that an edition, shipped or stored, holds every amendment in force for a year."""

    regime = models.CharField(max_length=40)
    edition = models.CharField(max_length=80)
    year = models.PositiveSmallIntegerField()
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    confirmed_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["edition", "year"], condition=Q(withdrawn_at__isnull=True), name="year_confirmed_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.edition}, {self.year}"


@lru_cache(maxsize=16)
def _parsed(text: str) -> Edition:
    return read_edition(json.loads(text))
