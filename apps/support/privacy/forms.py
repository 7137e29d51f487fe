from django import forms
from django.utils.translation import gettext_lazy as _

from apps.support.privacy.models import Notice
from apps.support.privacy.services.publishing import WORDS
from apps.support.ui.forms import ReasonForm

SUMMARY_HELP = _("A few sentences, shown on each page that asks for personal information.")
TEXT_HELP = _("Each line is a paragraph. A line that starts with # is a heading.")


class NoticeForm(forms.ModelForm):
    class Meta:
        model = Notice
        fields = WORDS
        help_texts = {name: SUMMARY_HELP if name.startswith("summary") else TEXT_HELP for name in WORDS}
        widgets = {
            name: forms.Textarea({"rows": 3 if name.startswith("summary") else 12, "lang": name[-2:]}) for name in WORDS
        }


class ReopeningForm(ReasonForm):
    with_roles = forms.BooleanField(label=_("Give back the roles that it had"), required=False, initial=True)


class AnonymizingForm(ReasonForm):
    confirmed = forms.BooleanField(
        label=_("I understand that this cannot be undone."), widget=forms.CheckboxInput({"data-unkept": True})
    )
