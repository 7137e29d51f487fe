from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.declarations.content import Content
from apps.declarations.models import Version
from apps.ministry.review.forms.fields import long_text


class NoteForm(forms.Form):
    note = long_text(_("New note"), 3, help_text=_("Only reviewers read it. It cannot be changed afterward."))


class QuestionForm(forms.Form):
    source = forms.ChoiceField(label=_("Source concerned"), required=False)
    text = long_text(_("Question"), 7)

    def __init__(self, data: QueryDict | None, content: Content, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        field: Any = self.fields["source"]
        sources = [(entry.source.id, entry.source.name) for entry in content.entries]
        field.choices = [("", pgettext_lazy("question", "The declaration as a whole")), *sources]


class ComparisonForm(forms.Form):
    old = forms.ChoiceField(label=_("Before"))
    new = forms.ChoiceField(label=_("After"))

    def __init__(self, data: dict[str, Any], versions: list[Version]) -> None:
        super().__init__(data)
        self.versions = {str(version.pk): version for version in versions}
        fields: Any = self.fields
        fields["old"].choices = fields["new"].choices = [(key, _name(item)) for key, item in self.versions.items()]

    def pair(self) -> tuple[Version, Version]:
        return self.versions[self.cleaned_data["old"]], self.versions[self.cleaned_data["new"]]


def _name(version: Version) -> str:
    words = _("%(period)s, version %(number)s (voided)") if version.is_voided else _("%(period)s, version %(number)s")
    period = version.declaration.title if version.declaration.period else version.declaration.year
    return words % {"period": period, "number": version.number}
