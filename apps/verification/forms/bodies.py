from django import forms
from django.utils.translation import gettext_lazy as _

from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import DateField
from apps.verification.forms.fields import text_field


class BodyForm(forms.Form):
    name = forms.CharField(label=_("Name of the body"), help_text=_("As on its certificate."), max_length=300)
    address = forms.CharField(label=_("Postal address"), max_length=400)
    phone = forms.CharField(label=_("Telephone"), max_length=40, widget=forms.TelInput)
    email = forms.EmailField(label=_("Email address"), max_length=254)


class RegistrationForm(BodyForm):
    as_verifier = forms.BooleanField(label=_("I am also one of its verifiers"), required=False, initial=True)


class AccreditationForm(forms.Form):
    accreditor = forms.CharField(
        label=_("Accreditation body"),
        help_text=_("It must be a member of the International Accreditation Forum."),
        max_length=300,
    )
    accreditor_contact = forms.CharField(label=_("Its address and telephone"), max_length=500)
    number = forms.CharField(label=_("Certificate number"), max_length=100, required=False)
    accredited_on = DateField(label=_("Date of accreditation"))
    expires_on = DateField(label=_("Last day of validity"))
    certificate = UploadField(label=_("Certificate (PDF)"), extensions=["pdf"])


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(
        label=_("Decision"), choices=[("approve", _("Approve")), ("refuse", _("Refuse"))], widget=forms.RadioSelect
    )
    reason = text_field(_("Reason"), _("Needed for a refusal. The body reads it."), required=False, rows=3)
