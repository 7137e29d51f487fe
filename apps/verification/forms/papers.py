from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import IntegerField
from apps.verification.forms.fields import source_choices, text_field
from apps.verification.merging import MergingForm
from apps.verification.models import Mandate, Risk
from apps.verification.on_file import plan_on_file
from apps.verification.plan import Line

LARGEST_SAMPLE = 500


def _source_field(mandate: Mandate) -> forms.ChoiceField:
    choices = [("", pgettext_lazy("question", "The declaration as a whole")), *source_choices(mandate)]
    return forms.ChoiceField(label=_("Source concerned"), required=False, choices=choices)


class PlanForm(MergingForm):
    risk = forms.ChoiceField(label=_("Risk"), choices=Risk.choices, widget=forms.RadioSelect)
    to_test = forms.BooleanField(label=_("This source is to be tested"), required=False)
    procedure = text_field(_("What is tested, and how"), required=False, rows=3)
    sample_size = IntegerField(label=_("Rows in each sample"), min_value=1, max_value=LARGEST_SAMPLE)
    tested = forms.BooleanField(label=_("The tests are done"), required=False)
    outcome = text_field(_("What the tests showed"), required=False, rows=3)

    def __init__(self, *args: Any, mandate: Mandate, line: Line, has_sample: bool) -> None:
        super().__init__(
            *args, on_file=plan_on_file(mandate, line), proposed={"procedure": str(line.proposal.procedure)}
        )
        if not has_sample:
            del self.fields["sample_size"]


class RequestForm(forms.Form):
    text = text_field(_("What you ask for"), _("Once sent, it cannot be changed."), rows=7)

    def __init__(self, *args: Any, mandate: Mandate, on_an_error: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        if not on_an_error:
            self.fields = {"source_id": _source_field(mandate), **self.fields}


class PaperForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=300)
    notes = text_field(_("Notes"), required=False, rows=6)
    file = UploadField(label=_("File"), required=False)

    def __init__(self, *args: Any, mandate: Mandate, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["source_id"] = _source_field(mandate)
        self.order_fields(["title", "source_id"])
