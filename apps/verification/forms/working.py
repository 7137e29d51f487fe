from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from apps.declarations.content import content_of_version
from apps.declarations.models import Version
from apps.support.storage.uploads import UploadField
from apps.support.ui.dates import day_in_quebec
from apps.support.ui.forms import DateField, DecimalField
from apps.verification.assessment import units_declared, units_in_error
from apps.verification.content import InUnit
from apps.verification.draft_content import initial_to_cover
from apps.verification.forms.fields import source_choices, text_field, verifier_field
from apps.verification.merging import MergingForm
from apps.verification.models import Conclusion, Mandate, Misstatement
from apps.verification.on_file import OMITTED, draft_on_file, error_on_file, unit_field
from apps.verification.visits import OWN_JUDGMENT


class VisitForm(forms.Form):
    visited_on = DateField(label=_("Date of the visit"))
    place = forms.CharField(label=_("Place visited"), max_length=300)
    notes = text_field(_("What was examined"), required=False)

    def __init__(self, *args: Any, mandate: Mandate, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["visitor"] = verifier_field(mandate, _("Made by"))
        self.order_fields(["visited_on", "visitor"])


class VersionField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Version) -> str:
        return gettext("Version %(number)s") % {"number": obj.number}


class ErrorForm(MergingForm):
    source_id = forms.ChoiceField(label=_("Source"))
    source_name = forms.CharField(
        label=_("Name of the omitted source"),
        help_text=_("Only for a source that is missing from the declaration."),
        max_length=200,
        required=False,
    )
    description = text_field(
        _("Description of the error or omission"), _("In the declaration, its data or its methods.")
    )
    tonnes = DecimalField(label=_("Emissions wrongly calculated or omitted"), unit=_("t CO₂e"))
    shared = forms.BooleanField(
        label=_("Share it with the emitter now"),
        help_text=_("Otherwise the emitter sees it only in the signed report, too late to correct it first."),
        required=False,
    )
    corrected = forms.BooleanField(label=_("The version being verified corrects it"), required=False)
    correction = text_field(_("Correction made"), required=False, rows=2)

    def __init__(self, *args: Any, mandate: Mandate, error: Misstatement | None, **kwargs: Any) -> None:
        super().__init__(*args, on_file=error_on_file(mandate, error), **kwargs)
        content = content_of_version(mandate.version)
        sources = {error.source_id: error.source_name} if error and error.source_id else {}
        sources |= dict(source_choices(mandate))
        sources[Misstatement.WHOLE] = pgettext("question", "The declaration as a whole")
        choices = [("", "—"), *sources.items(), (OMITTED, gettext("A source that was omitted"))]
        self.fields["source_id"].choices = choices  # type: ignore[attr-defined]
        hints = [gettext("Without a sign, whether too much or too little was declared. Enter 0 if there is no amount.")]
        if content.edition.applies("correction_on_verification_figure"):
            hints.append(gettext("Leave out CO₂ from biomass."))
        self.fields["tonnes"].help_text = " ".join(hints)
        versions = mandate.declaration.versions.all()
        if len(versions) > 1:
            self.fields["found_in"] = VersionField(
                versions, label=_("Found in"), empty_label=None, initial=mandate.version
            )
        units = [*(units_in_error(error) if error else ()), *units_declared(mandate.version)]
        # One that is already in the error keeps its unit of measure.
        self.units = {unit_field(unit.key): unit for unit in reversed(units)}
        for name, unit in self.units.items():
            label = gettext("Error in the reference unit “%(name)s”") % {"name": unit.name}
            self.fields[name] = DecimalField(
                label=label, unit=unit.unit, required=False, min_value=0, max_digits=30, help_text=_("Without a sign.")
            )
        self.order_fields(["source_id", "source_name", "found_in", "description", "tonnes", *reversed(self.units)])

    def to_save(self) -> dict[str, Any]:
        """`save_error`'s arguments."""
        values = dict(self.cleaned_data)
        units: list[InUnit] = [
            replace(unit, quantity=amount) for name, unit in self.units.items() if (amount := values.pop(name))
        ]
        return values | {
            "source_id": "" if values["source_id"] == OMITTED else values["source_id"],
            "reference_units": units,
        }


class FollowUpForm(MergingForm):
    progress = text_field(_("Progress of the actions taken to correct it"))
    resolved = forms.BooleanField(
        label=_("It is now corrected"), help_text=_("It is then no longer brought forward."), required=False
    )


class DraftForm(MergingForm):
    """Nothing is needed to save. What the signature needs is in `readiness`."""

    started_on = DateField(label=_("First day of the verification"), required=False)
    ended_on = DateField(label=_("Last day of the verification"), required=False)
    verifier_phone = forms.CharField(
        label=_("Telephone of the designated verifier"),
        help_text=_("If it is not the body’s."),
        max_length=40,
        required=False,
        widget=forms.TelInput,
    )
    visit_reason = text_field(
        _("Your own reason for a visit"),
        _("Only if you find one necessary. The reasons that follow from the record are added for you."),
        required=False,
        rows=2,
    )
    corrections = text_field(
        _("Other corrections made following the verification"),
        _("Those of the errors that you logged are already in the report."),
        required=False,
        rows=3,
    )
    initial_findings = text_field(
        _("Findings on the initial declaration"),
        _("Section 6.7 requires this report to cover the initial declaration too."),
        required=False,
    )
    reasonable_assurance = forms.BooleanField(
        label=_("The verification followed ISO 14064-3, with procedures that give a reasonable level of assurance."),
        required=False,
    )
    conclusion = forms.ChoiceField(
        label=_("Conclusion"), choices=Conclusion.choices, widget=forms.RadioSelect, required=False
    )
    statement = text_field(_("Conclusions on the declaration’s accuracy and reliability"), required=False, rows=6)
    iso_report = UploadField(label=_("ISO 14064-3 report (PDF)"), extensions=["pdf"], required=False)

    OPTIONAL = ("verifier_phone", "visit_reason", "corrections")

    def __init__(self, *args: Any, mandate: Mandate) -> None:
        super().__init__(*args, on_file=draft_on_file(mandate), proposed=_proposed_period(mandate))
        if OWN_JUDGMENT not in content_of_version(mandate.version).edition.listed("visit_reasons"):
            del self.fields["visit_reason"]
        if not initial_to_cover(mandate.version):
            del self.fields["initial_findings"]
        if name := mandate.draft.iso_report_name:
            attached = gettext("“%(name)s” is attached. Choose a file only to replace it.")
            self.fields["iso_report"].help_text = attached % {"name": name}
        if self.is_bound:
            self.full_clean()
        # From here on `required` only decides which labels say "optional".
        for name, field in self.fields.items():
            field.required = name not in self.OPTIONAL


def _proposed_period(mandate: Mandate) -> dict[str, Any]:
    accepted_on = day_in_quebec(mandate.accepted_at or timezone.now())
    started_on = min([accepted_on, *mandate.visits.values_list("visited_on", flat=True)])
    return {"started_on": started_on, "ended_on": timezone.localdate()}
