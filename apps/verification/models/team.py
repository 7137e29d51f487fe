import uuid

from django.db import models

from apps.declarations.models.permanence import permanent
from apps.facilities.models import Operator
from apps.support.accounts.models import User
from apps.verification.models.mandates import Mandate


class Member(models.Model):
    """Someone on a mandate's team, which its designated verifier leads, or else its independent reviewer."""

    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    is_reviewer = models.BooleanField(default=False)
    # Such a member stays in the report, and can never review it.
    has_worked = models.BooleanField(default=False)
    # Section 6.10. A declaration is about one operator, so it lapses with a sale.
    declared_at = models.DateTimeField(null=True, blank=True)
    declared_for = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["user__name", "id"]
        constraints = [
            models.UniqueConstraint(fields=["mandate", "user"], name="one_place_on_a_mandate"),
            models.UniqueConstraint(fields=["mandate"], condition=models.Q(is_reviewer=True), name="one_reviewer"),
            models.CheckConstraint(
                condition=~models.Q(is_reviewer=True, has_worked=True), name="reviewer_has_not_worked"
            ),
        ]

    @property
    def has_declared(self) -> bool:
        return self.declared_for_id == self.mandate.operator_id


class Review(models.Model):
    """The independent reviewer's decision on the report that has this hash."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="reviews")
    number = models.PositiveIntegerField()
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")
    sha256 = models.CharField(max_length=64)
    approved = models.BooleanField()
    comments = models.TextField(blank=True)
    at = models.DateTimeField()

    class Meta:
        ordering = ["-number"]
        triggers = permanent()
        constraints = [models.UniqueConstraint(fields=["mandate", "number"], name="reviews_are_numbered")]
