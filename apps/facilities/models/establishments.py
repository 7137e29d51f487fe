import uuid

import msgspec
import pgtrigger
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.common.text import Text
from apps.facilities.choices import Region, Sector
from apps.facilities.fields import NaicsField, NpriField, PhoneField, PostalCodeField
from apps.facilities.models.operators import Operator
from apps.protocols.declaration import MarketPeriod
from apps.protocols.greenhouse.market import Recorded, period_in_words


class Description(models.Model):
    """What section 6.4 asks about an establishment. Only the name is needed until a declaration is signed."""

    name = models.CharField(_("name of the establishment"), max_length=300)
    has_site = models.BooleanField(_("has a site of its own"), default=True)
    address = models.CharField(_("street address"), max_length=300, blank=True)
    city = models.CharField(_("municipality"), max_length=100, blank=True)
    postal_code = PostalCodeField(_("postal code"), blank=True)
    region = models.CharField(_("administrative region"), max_length=10, choices=Region.choices, blank=True)
    phone = PhoneField(_("telephone"), blank=True)
    fax = PhoneField(_("fax"), blank=True)
    email = models.EmailField(_("email address"), blank=True)
    npri_id = NpriField(_("NPRI number"), blank=True, db_index=True)
    without_npri_id = models.BooleanField(_("no NPRI number has been assigned"), default=False)
    sector = models.CharField(_("type of enterprise or establishment"), max_length=30, choices=Sector, blank=True)
    naics_code = NaicsField(_("NAICS code"), blank=True)
    activities = models.TextField(_("activities"), max_length=4000, blank=True)
    processes = models.TextField(_("processes and equipment"), max_length=4000, blank=True)

    representative_name = models.CharField(_("representative’s name"), max_length=200, blank=True)
    representative_title = models.CharField(_("representative’s job title"), max_length=200, blank=True)
    representative_address = models.CharField(_("representative’s mailing address"), max_length=300, blank=True)
    representative_phone = PhoneField(_("representative’s telephone"), blank=True)
    representative_email = models.EmailField(_("representative’s email address"), blank=True)

    responsible_name = models.CharField(_("name of the person responsible"), max_length=200, blank=True)
    responsible_title = models.CharField(_("job title of the person responsible"), max_length=200, blank=True)
    responsible_address = models.CharField(_("mailing address of the person responsible"), max_length=300, blank=True)
    responsible_phone = PhoneField(_("telephone of the person responsible"), blank=True)
    responsible_email = models.EmailField(_("email address of the person responsible"), blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        errors = {}
        if self.npri_id and self.without_npri_id:
            errors["npri_id"] = _("Either enter the NPRI number or say that none has been assigned, not both.")
        if self.postal_code[:1].isdigit() and self.region != Region.OUTSIDE:
            errors["postal_code"] = _("Enter a postal code in the form G1A 1A1.")
        if errors:
            raise ValidationError(errors)


class Establishment(Description):
    """What a declaration is about: a site, or an enterprise with none, such as an electricity importer."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    # Empty for an imported establishment that nobody has claimed.
    operator = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="establishments")
    # Empty until the first change of operator.
    operated_since = models.DateField(_("operated since"), null=True, blank=True)
    external_id = models.CharField(_("identifier in the imported file"), max_length=40, blank=True)
    closed_on = models.DateField(_("closing date"), null=True, blank=True)
    # The ministry's record, as `market_periods` reads it. It is kept in the row, so that a duty takes no query.
    market = models.JSONField(_("carbon-market status"), default=list, blank=True)
    extended_duty = models.BooleanField(_("nine-year duty to report"), default=False)

    class Meta:
        ordering = ["name", "id"]
        indexes = [models.Index(fields=["name", "id"], name="establishments_by_name")]
        constraints = [
            models.UniqueConstraint(fields=["external_id"], condition=~Q(external_id=""), name="imported_once"),
        ]

    def get_absolute_url(self) -> str:
        return reverse("facilities:establishment", args=[self.pk])

    @property
    def market_periods(self) -> list[MarketPeriod]:
        return msgspec.convert(self.market, list[MarketPeriod])

    @property
    def market_in_words(self) -> list[Text]:
        return [period_in_words(period) for period in self.market_periods]

    def is_covered(self, year: int) -> bool:
        """Whether cap-and-trade covers the establishment in that year."""
        return Recorded(self.market_periods).coverage_of(year) is not None


class Installation(models.Model):
    """A part of an establishment whose data are identified separately (section 6.1, third paragraph)."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="installations")
    name = models.CharField(_("name of the installation"), max_length=200)
    description = models.TextField(_("activities, processes and equipment"), max_length=4000, blank=True)
    retired_on = models.DateField(_("date of retirement"), null=True, blank=True)

    class Meta:
        ordering = ["name", "id"]
        # Frozen declarations name installations by their ids.
        triggers = [pgtrigger.Protect(name="retired_not_deleted", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.name
