from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.declarations.models import Declaration
from apps.verification.content import INDEPENDENCE
from apps.verification.forms.fields import text_field, verifier_field
from apps.verification.models import Body, Mandate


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
    message = text_field(_("Message to the body"), required=False, rows=3)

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
        self.fields["verifier"] = verifier_field(mandate, _("Designated verifier"))
        self.fields["verifier"].help_text = _(
            "This person visits the site and signs the report. To choose someone who is not listed, first give them "
            "the verifier’s role under Members, on the body’s page."
        )
        self.fields["independent"] = forms.BooleanField(
            label=str(INDEPENDENCE),
            error_messages={"required": _("Declare the body’s independence.")},
            widget=forms.CheckboxInput({"data-unkept": True}),
        )
