from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.declarations.forms import long_text
from apps.other_reports.coal_units.models import Filing, Outcome
from apps.protocols.coal.filings.temporary_exemption import REVOCATION_GROUNDS
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import DateField


class UnitForm(forms.Form):
    name = forms.CharField(label=_("Name of the unit"), max_length=200)


class AttachmentForm(forms.Form):
    purpose = forms.ChoiceField(label=_("What it is"), required=False)
    file = UploadField(label=_("File"))

    def __init__(self, filing: Filing, *args: Any) -> None:
        super().__init__(*args)
        wanted = [(document.key, str(document.label)) for document in filing.definition.documents]
        self.fields["purpose"].choices = [*wanted, ("", _("Another document"))]  # type: ignore[attr-defined]
        attached = {attachment.purpose for attachment in filing.attachments.all()}
        self.initial["purpose"] = next((key for key, _label in wanted if key not in attached), "")
        if not wanted:
            del self.fields["purpose"]


class NumberForm(forms.Form):
    number = forms.RegexField(
        r"^[A-Za-z0-9][A-Za-z0-9./-]*$",
        label=_("Registration number"),
        max_length=30,
        strip=True,
        error_messages={"invalid": _("Use letters, digits and hyphens.")},
    )


class DecisionForm(forms.Form):
    reasons = long_text(_("Reasons"), help_text=_("The responsible person is sent them."))

    def __init__(self, filing: Filing, outcome: Outcome, data: Any) -> None:
        super().__init__(data)
        if outcome == Outcome.REVOCATION_PROPOSED:
            grounds = [(key, str(label)) for key, label in REVOCATION_GROUNDS.items()]
            self.fields["ground"] = forms.ChoiceField(label=_("Ground"), choices=grounds, widget=forms.RadioSelect)
            self.fields["day"] = DateField(label=_("Last day for representations"))
        elif outcome == Outcome.ENDED:
            self.fields["day"] = DateField(label=_("Last day of effect"))
        elif outcome == Outcome.GRANTED and filing.kind in ("emergency", "extension"):
            self.fields["day"] = DateField(
                label=_("Last day of effect"),
                required=False,
                help_text=_("Leave it blank for the longest time allowed."),
            )


class ReportChoiceForm(forms.Form):
    year = forms.IntegerField()
    period = forms.CharField(required=False)
