import uuid

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.facilities.choices import Status
from apps.facilities.models.establishments import Description, Establishment
from apps.facilities.models.operators import Operator, Request


class Tenure(Description):
    """A former operator's time at an establishment, with its own copy of the description as it left it.

    It files from the year of `started_on` to the year before that of `ended_on` (section 6.1, fourth paragraph).
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="tenures")
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="tenures")
    # Empty for the first operator on record.
    started_on = models.DateField(null=True, blank=True)
    # The next operator's first day.
    ended_on = models.DateField()
    closed_on = models.DateField(null=True, blank=True)
    installations = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["ended_on"]
        constraints = [
            models.CheckConstraint(condition=Q(started_on__lt=F("ended_on")), name="tenure_ends_after_it_starts"),
            models.UniqueConstraint(fields=["establishment", "ended_on"], name="one_change_of_operator_a_day"),
        ]

    @property
    def last_year(self) -> int:
        return self.ended_on.year - 1

    @property
    def files_for_a_year(self) -> bool:
        """Not so for an operator that came and left within one year."""
        return self.started_on is None or self.started_on.year <= self.last_year


class OperatorChange(Request):
    """A change of operator or, with no former operator and no date, the claim of an imported establishment."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="operator_changes")
    former_operator = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="+")
    new_operator = models.ForeignKey(Operator, models.PROTECT, related_name="+", verbose_name=_("new operator"))
    # Empty when the ministry recorded the change itself.
    requested_for = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="+")
    effective_on = models.DateField(_("new operator’s first day"), null=True, blank=True)
    explanation = models.TextField(_("explanation"), max_length=4000, blank=True)

    class Meta:
        ordering = ["requested_at", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["establishment", "new_operator"],
                condition=Q(status=Status.PENDING),
                name="change_requested_once",
            ),
            models.CheckConstraint(
                condition=Q(former_operator__isnull=True, effective_on__isnull=True)
                | Q(former_operator__isnull=False, effective_on__isnull=False),
                name="only_a_claim_has_no_date",
            ),
        ]

    def __str__(self) -> str:
        return str(self.establishment)

    def get_absolute_url(self) -> str:
        return reverse("facilities:change", args=[self.pk])

    @property
    def is_claim(self) -> bool:
        return self.former_operator_id is None

    @property
    def subject(self) -> str:
        return gettext("Claim of an establishment") if self.is_claim else gettext("Change of operator")
