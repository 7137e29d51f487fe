from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration, Version
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import members_of
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import DateField, DecimalField
from apps.verification.content import INDEPENDENCE
from apps.verification.draft_content import initial_to_cover
from apps.verification.merging import MergingForm
from apps.verification.models import Body, Conclusion, Mandate, Misstatement
from apps.verification.on_file import OMITTED, draft_on_file, error_on_file


def _text(label: Any, help_text: Any = "", *, required: bool = True, rows: int = 4) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=10_000, widget=widget)


def _verifiers(mandate: Mandate, label: Any) -> forms.ModelChoiceField:
    people: QuerySet[User] = members_of(mandate.body.organization, Role.VERIFIER)
    chosen = mandate.verifier or (people.first() if people.count() == 1 else None)
    return forms.ModelChoiceField(people, label=label, widget=forms.RadioSelect, initial=chosen)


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
    reason = _text(_("Reason"), _("Needed for a refusal. The body reads it."), required=False, rows=3)


class HandOverForm(forms.Form):
    what = forms.ChoiceField(label=_("Version to verify"), widget=forms.RadioSelect)

    def __init__(self, *args: Any, declaration: Declaration, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = []
        if hasattr(declaration, "draft"):
            choices.append(("draft", gettext("The draft, frozen as it now stands")))
        if declaration.in_force:
            label = gettext("Version %(number)s, which is in force") % {"number": declaration.in_force.number}
            choices.append(("in_force", label))
        self.fields["what"].choices = choices  # type: ignore[attr-defined]
        self.fields["what"].initial = choices[0][0] if len(choices) == 1 else None


class OfferForm(HandOverForm):
    message = _text(_("Message to the body"), required=False, rows=3)

    def __init__(self, *args: Any, bodies: QuerySet[Body], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["body"] = forms.ModelChoiceField(
            bodies,
            label=_("Verification body"),
            empty_label="—",
            help_text=_("Only bodies with a valid accreditation, approved by the ministry, are listed."),
        )
        self.order_fields(["body"])


class DesignationForm(forms.Form):
    def __init__(self, *args: Any, mandate: Mandate, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["verifier"] = _verifiers(mandate, _("Designated verifier"))
        self.fields["verifier"].help_text = _(
            "This person visits the site and signs the report. To choose someone who is not listed, first give them "
            "the verifier’s role under Members, on the body’s page."
        )
        self.fields["independent"] = forms.BooleanField(
            label=str(INDEPENDENCE),
            error_messages={"required": _("Declare the body’s independence.")},
            widget=forms.CheckboxInput({"data-unkept": True}),
        )


class VisitForm(forms.Form):
    visited_on = DateField(label=_("Date of the visit"))
    place = forms.CharField(label=_("Place visited"), max_length=300)
    notes = _text(_("What was examined"), required=False)

    def __init__(self, *args: Any, mandate: Mandate, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["visitor"] = _verifiers(mandate, _("Made by"))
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
    description = _text(_("Description of the error or omission"), _("In the declaration, its data or its methods."))
    tonnes = DecimalField(label=_("Emissions wrongly calculated or omitted"), unit=_("t CO₂e"))
    shared = forms.BooleanField(
        label=_("Share it with the emitter now"),
        help_text=_("Otherwise the emitter sees it only in the signed report, too late to correct it first."),
        required=False,
    )
    corrected = forms.BooleanField(label=_("The version being verified corrects it"), required=False)
    correction = _text(_("Correction made"), required=False, rows=2)

    def __init__(self, *args: Any, mandate: Mandate, error: Misstatement | None, **kwargs: Any) -> None:
        super().__init__(*args, on_file=error_on_file(mandate, error), **kwargs)
        content = content_of_version(mandate.version)
        sources = {error.source_id: error.source_name} if error and error.source_id else {}
        for entry in content.entries:
            sources[entry.source.id] = " · ".join(filter(None, (entry.source.name, entry.installation_name)))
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
            self.order_fields(["source_id", "source_name", "found_in"])


class FollowUpForm(MergingForm):
    progress = _text(_("Progress of the actions taken to correct it"))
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
    corrections = _text(
        _("Other corrections made following the verification"),
        _("Those of the errors that you logged are already in the report."),
        required=False,
        rows=3,
    )
    initial_findings = _text(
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
    statement = _text(_("Conclusions on the declaration’s accuracy and reliability"), required=False, rows=6)
    iso_report = UploadField(label=_("ISO 14064-3 report (PDF)"), extensions=["pdf"], required=False)

    OPTIONAL = ("verifier_phone", "corrections")

    def __init__(self, *args: Any, mandate: Mandate) -> None:
        super().__init__(*args, on_file=draft_on_file(mandate))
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
