from django import forms
from django.utils.translation import gettext_lazy as _

from apps.facilities.models import Operator
from apps.facilities.services.operators import DETAILS
from apps.support.accounts.models import Role


class OperatorForm(forms.ModelForm):
    name = forms.CharField(label=_("Legal name"), max_length=300, help_text=_("As in the enterprise register."))
    field_order = ["name"]

    class Meta:
        model = Operator
        fields = DETAILS
        help_texts = {"neq": _("10 digits, given by the Registraire des entreprises.")}
        widgets = {"neq": forms.TextInput({"inputmode": "numeric"}), "phone": forms.TelInput}


class RegistrationForm(OperatorForm):
    roles = forms.MultipleChoiceField(
        label=_("Your other roles"),
        help_text=_("You will be the administrator, who invites people and gives them their roles."),
        choices=[
            (Role.PREPARER, _("Preparer: I enter the data of declarations")),
            (Role.SIGNATORY, _("Signatory: I sign declarations and attest to them")),
        ],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )


class DecisionForm(forms.Form):
    approve = forms.TypedChoiceField(
        label=_("Decision"),
        choices=[("yes", _("Approve")), ("no", _("Refuse"))],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect,
    )
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("Required for a refusal. It is sent to those concerned."),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        required=False,
    )
