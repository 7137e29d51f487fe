from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.facilities.fields import NeqField
from apps.facilities.forms.establishments import RECENT
from apps.facilities.models import Establishment, Operator, Status
from apps.support.ui.forms import DateField


class ChangeForm(forms.Form):
    """A claim, of an establishment with no operator, has no date."""

    effective_on = DateField(
        label=_("New operator’s first day"),
        help_text=_("The new operator files for the whole of that year. Earlier years stay with the former operator."),
        validators=[RECENT],
    )
    explanation = forms.CharField(
        label=_("Explanation"),
        help_text=_("The ministry and the operators concerned can read it."),
        max_length=4000,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: Any, establishment: Establishment) -> None:
        super().__init__(data)
        if establishment.operator_id is None:
            del self.fields["effective_on"]


class HandoverForm(ChangeForm):
    new_operator = forms.CharField(
        label=_("New operator’s NEQ"),
        help_text=_("It must already be registered and approved."),
        max_length=40,
        widget=forms.TextInput({"inputmode": "numeric"}),
    )
    field_order = ["new_operator"]

    def clean_new_operator(self) -> Operator:
        neq = NeqField().clean(self.cleaned_data["new_operator"], None)
        operator = Operator.objects.filter(neq=neq, status=Status.APPROVED).first()
        if operator is None:
            raise forms.ValidationError(_("No approved operator has this NEQ."))
        return operator
