from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.facilities.services.market import NO_STATUS
from apps.protocols.greenhouse.market import COVERED, OPTED_IN, STATUSES
from apps.support.ui.forms import DateField, IntegerField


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
    registered_on = DateField(
        label=_("Day of registering, if it opted in"),
        required=False,
        help_text=_("Past or planned. A verification report for the year before is due on that day (section 6.6.1)."),
    )

    def clean_registered_on(self) -> date | None:
        day: date | None = self.cleaned_data["registered_on"]
        if day is None and self.cleaned_data.get("status") == OPTED_IN:
            raise forms.ValidationError(_("Give the day on which it registered, or plans to."))
        return day
