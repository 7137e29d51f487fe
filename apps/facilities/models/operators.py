from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.facilities.choices import Status
from apps.facilities.fields import NeqField, PhoneField, PostalCodeField
from apps.support.accounts.models import Organization, User


class Request(models.Model):
    """Something that the ministry approves or refuses."""

    status = models.CharField(_("status"), max_length=10, choices=Status.choices, default=Status.PENDING)
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    requested_at = models.DateTimeField(default=timezone.now)
    decided_at = models.DateTimeField(null=True, blank=True)
    decision_reason = models.TextField(blank=True)

    class Meta:
        abstract = True

    @property
    def tone(self) -> str:
        return {"pending": "warning", "approved": "success", "refused": "danger"}.get(self.status, "neutral")

    @property
    def is_pending(self) -> bool:
        return self.status == Status.PENDING

    @property
    def is_approved(self) -> bool:
        return self.status == Status.APPROVED


class Operator(Request):
    """The person or municipality that operates establishments. It shares its organization's id and name."""

    organization = models.OneToOneField(Organization, models.PROTECT, primary_key=True, related_name="operator")
    neq = NeqField(_("Québec enterprise number (NEQ)"))
    address = models.CharField(_("street address"), max_length=300)
    city = models.CharField(_("municipality"), max_length=100)
    province = models.CharField(_("province or state"), max_length=100, default="Québec")
    postal_code = PostalCodeField(_("postal code"))
    phone = PhoneField(_("telephone"))
    email = models.EmailField(_("email address"))

    class Meta:
        ordering = ["organization__name", "pk"]
        constraints = [
            # Only among the approved, so that a mistaken registration cannot shut out the real enterprise.
            models.UniqueConstraint(
                fields=["neq"], condition=models.Q(status=Status.APPROVED), name="one_approved_operator_per_neq"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("facilities:operator", args=[self.pk])

    @property
    def subject(self) -> str:
        return gettext("Registration of an operator")

    @property
    def name(self) -> str:
        return self.organization.name
