import uuid
from datetime import date

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.facilities.fields import PhoneField
from apps.facilities.models import Status
from apps.facilities.models.operators import Request
from apps.support.accounts.models import Organization
from apps.support.storage.models import StoredFile


class Body(models.Model):
    """A verification body. It shares its organization's id and name."""

    organization = models.OneToOneField(Organization, models.PROTECT, primary_key=True, related_name="body")
    # One field, since a body can be in any country.
    address = models.CharField(_("postal address"), max_length=400)
    phone = PhoneField(_("telephone"))
    email = models.EmailField(_("email address"))

    class Meta:
        ordering = ["organization__name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("verification:body", args=[self.pk])

    @property
    def name(self) -> str:
        return self.organization.name


class AccreditationQuerySet(models.QuerySet["Accreditation"]):
    def approved(self) -> "AccreditationQuerySet":
        return self.filter(status=Status.APPROVED)

    def valid_on(self, day: date) -> "AccreditationQuerySet":
        return self.approved().filter(accredited_on__lte=day, expires_on__gte=day)


class Accreditation(Request):
    """An ISO 14065 certificate. A renewal is another row."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    body = models.ForeignKey(Body, models.PROTECT, related_name="accreditations")
    accreditor = models.CharField(_("accreditation body"), max_length=300)
    accreditor_contact = models.CharField(_("its address and telephone"), max_length=500)
    number = models.CharField(_("certificate number"), max_length=100, blank=True)
    accredited_on = models.DateField(_("date of accreditation"))
    expires_on = models.DateField(_("last day of validity"))
    certificate = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    certificate_name = models.CharField(max_length=255)
    reminded_at = models.DateTimeField(null=True, blank=True)

    objects = AccreditationQuerySet.as_manager()

    class Meta:
        ordering = ["-expires_on", "-requested_at"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(expires_on__gte=models.F("accredited_on")), name="accreditation_ends_after_start"
            )
        ]

    def __str__(self) -> str:
        return f"{self.body}, ISO 14065"

    def get_absolute_url(self) -> str:
        return reverse("verification:accreditation", args=[self.pk])
