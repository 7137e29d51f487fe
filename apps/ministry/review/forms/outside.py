from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.common.text import TextError
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.desk.outside import file_of_totals
from apps.ministry.review.report_years import years_begun
from apps.protocols.declaration import DeclarationFile, read_declaration
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.gases import SCHEDULE, gas_name, in_schedule_order
from apps.protocols.methods.other import BASES
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import DateField, DecimalField, ReasonForm

ABOUT = ["year", "received_on", "received_time", "signer_name", "original", "reason"]
USUAL_GASES = 3


class OutsideFilingForm(ReasonForm):
    year = forms.TypedChoiceField(label=_("Report year"), coerce=int)
    received_on = DateField(label=_("Date received"))
    received_time = forms.TimeField(
        label=_("Time received, in Montréal"),
        input_formats=["%H:%M", "%H:%M:%S"],
        widget=forms.TimeInput({"type": "time"}, "%H:%M"),
    )
    signer_name = forms.CharField(label=_("Signed by"), max_length=200)
    original = UploadField(
        label=_("Scanned original"), help_text=_("It is kept with the version, and the filer sees it.")
    )
    file = UploadField(label=_("Declaration file (JSON)"), required=False, extensions=["json"])
    basis = forms.ChoiceField(label=_("Main method that the original states"), required=False)
    biomass_co2 = DecimalField(label=_("CO₂ from biomass"), unit="t", min_value=0, required=False)

    field_order = ABOUT

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        this_year = timezone.localdate().year
        fields: Any = self.fields
        fields["reason"].help_text = _("It is kept in the audit trail, and the filer reads it.")
        fields["year"].choices = [(year, year) for year in years_begun()]
        fields["basis"].choices = [("", "—"), *((key, str(label)) for key, label in BASES.items())]
        self.gases = in_schedule_order(governing_edition(GREENHOUSE_GASES, this_year).rows(SCHEDULE))
        for gas in self.gases:
            label = _("CO₂, other than from biomass") if gas == "CO2" else gas_name(gas)
            fields[f"gas_{gas}"] = DecimalField(label=label, unit="t", min_value=0, required=False)

    def about(self) -> list[forms.BoundField]:
        return [self[name] for name in ABOUT]

    def usual_gases(self) -> list[forms.BoundField]:
        co2, *others = (self[f"gas_{gas}"] for gas in self.gases[:USUAL_GASES])
        return [self["basis"], co2, self["biomass_co2"], *others]

    def other_gases(self) -> list[forms.BoundField]:
        return [self[f"gas_{gas}"] for gas in self.gases[USUAL_GASES:]]

    def has_other_gases(self) -> bool:
        return any(field.value() for field in self.other_gases())

    def clean(self) -> None:
        if not self.errors:
            data = self.cleaned_data
            moment = datetime.combine(data["received_on"], data["received_time"], timezone.get_default_timezone())
            data["received_at"], data["declaration"] = moment, self._declaration(data)

    def _declaration(self, data: dict[str, Any]) -> DeclarationFile:
        tonnes = {gas: data[f"gas_{gas}"] for gas in self.gases if data[f"gas_{gas}"] is not None}
        if bool(data["file"]) == bool(tonnes or data["biomass_co2"] is not None):
            raise forms.ValidationError(_("Give either a declaration file or tonnes by gas, and not both."))
        if not data["file"]:
            if not data["basis"]:
                raise forms.ValidationError({"basis": _("Choose the method that the original states.")})
            return file_of_totals(data["year"], tonnes, data["biomass_co2"], data["basis"])
        try:
            file = read_declaration(b"".join(data["file"].chunks()))
        except TextError as problem:
            raise forms.ValidationError({"file": str(problem.message)}) from problem
        if file.report_year != data["year"]:
            words = _("This file is for %(year)s, not for the year chosen.") % {"year": file.report_year}
            raise forms.ValidationError({"file": words})
        return file
