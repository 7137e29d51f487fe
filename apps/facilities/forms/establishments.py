from datetime import date
from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.utils.translation import gettext_lazy as _

from apps.facilities.identity import REQUIRED
from apps.facilities.models import Establishment, Installation
from apps.facilities.services.establishments import DESCRIPTION, INSTALLATION
from apps.support.ui.forms import DateField, ReasonForm

# Catches a year typed with two digits.
RECENT = MinValueValidator(date(2000, 1, 1), _("Check the year: it must be 2000 or later."))
PERSON_LABELS = {
    "name": _("Name"),
    "title": _("Job title"),
    "address": _("Mailing address, if not the establishment’s"),
    "phone": _("Telephone"),
    "email": _("Email address"),
}


def _person(role: str) -> list[str]:
    return [f"{role}_{item}" for item in PERSON_LABELS]


class DescriptionForm(forms.ModelForm):
    """Saves when incomplete, yet marks as optional only what signing does not need."""

    use_required_attribute = False
    groups = [
        (_("Name and address"), ["name", "has_site", "address", "city", "postal_code", "region"]),
        (_("Contact details"), ["phone", "fax", "email"]),
        (_("Type and activities"), ["sector", "naics_code", "npri_id", "without_npri_id", "activities", "processes"]),
        (_("Representative"), _person("representative")),
        (_("Person responsible for the declaration"), _person("responsible")),
    ]

    class Meta:
        model = Establishment
        fields = DESCRIPTION
        labels = {
            f"{role}_{item}": label
            for role in ("representative", "responsible")
            for item, label in PERSON_LABELS.items()
        }
        help_texts = {
            "has_site": _(
                "Clear this for an electricity importer or a fuel distributor, and give its office’s address."
            ),
            "naics_code": _("6 digits, from the North American Industry Classification System."),
            "npri_id": _("From Canada’s National Pollutant Release Inventory."),
        }
        widgets = {
            **dict.fromkeys(("phone", "fax", "representative_phone", "responsible_phone"), forms.TelInput),
            **{name: forms.TextInput({"inputmode": "numeric"}) for name in ("naics_code", "npri_id")},
            **{name: forms.Textarea({"rows": 3}) for name in ("activities", "processes")},
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._require(True)
        for field in self.fields.values():
            field.show_hidden_initial = True

    def changed_values(self) -> dict[str, Any]:
        """Only what was changed on the page, so that a colleague's save in the meantime is not undone."""
        return {name: self.cleaned_data[name] for name in self.changed_data}

    def full_clean(self) -> None:
        self._require(False)
        super().full_clean()
        self._require(True)

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.groups]

    def _require(self, required: bool) -> None:
        for name in REQUIRED:
            self.fields[name].required = required


class InstallationForm(forms.ModelForm):
    retired_on = DateField(
        label=_("Date of retirement"),
        help_text=_(
            "A retired installation stays in the declarations up to that year. Leave empty while it is in service."
        ),
        validators=[RECENT],
        required=False,
    )

    class Meta:
        model = Installation
        fields = INSTALLATION
        widgets = {"description": forms.Textarea({"rows": 3})}


class ClosureForm(ReasonForm):
    closed_on = DateField(label=_("Closing date"), validators=[RECENT])
    field_order = ["closed_on"]
