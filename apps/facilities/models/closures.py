import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.facilities.choices import Status
from apps.facilities.models.establishments import Establishment
from apps.facilities.models.operators import Operator, Request


class Closure(Request):
    """An operator's word that an establishment closed, which would end a duty and so waits for the ministry."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    establishment = models.ForeignKey(Establishment, models.PROTECT, related_name="closures")
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="+")
    closed_on = models.DateField(_("closing date"))
    explanation = models.TextField(_("explanation"))

    class Meta:
        ordering = ["requested_at", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["establishment"], condition=models.Q(status=Status.PENDING), name="closure_requested_once"
            )
        ]

    def __str__(self) -> str:
        return str(self.establishment)

    def get_absolute_url(self) -> str:
        return reverse("declarations:closure", args=[self.pk])

    @property
    def subject(self) -> str:
        return gettext("Closure of an establishment")
