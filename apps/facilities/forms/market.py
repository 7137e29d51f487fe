from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.facilities.services.market import NO_STATUS
from apps.protocols.greenhouse.market import COVERED, STATUSES
from apps.support.ui.forms import IntegerField


def _statuses() -> list[tuple[str, Any]]:
    return [*((key, str(label)) for key, label in STATUSES.items()), (NO_STATUS, _("No status: erase those years"))]


class MarketForm(forms.Form):
    status = forms.ChoiceField(
        label=_("Carbon-market status"), choices=_statuses, widget=forms.RadioSelect, initial=COVERED
    )
    covered_from = IntegerField(label=_("First year of the status"), min_value=2000, max_value=2100)
    covered_until = IntegerField(
        label=_("Last year of the status"),
        min_value=2000,
        max_value=2100,
        required=False,
        help_text=_("Leave it blank if no end is known."),
    )
    may_be_renewed = forms.BooleanField(
        label=_("That year only ends a compliance period"),
        required=False,
        help_text=_("Verification is then still presumed for the years after it. Otherwise, coverage ends with it."),
    )
