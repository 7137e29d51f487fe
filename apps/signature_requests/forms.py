import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.support.accounts.forms.members import PersonField
from apps.support.accounts.models import User

# The product's own limit.
MOST_CHARACTERS = 4000
ON_SOURCE = re.compile(r"source-([0-9a-f-]{36})")


def _words(label: StrOrPromise) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=MOST_CHARACTERS, widget=forms.Textarea({"rows": 3}))


class SendForm(forms.Form):
    def __init__(self, data: Any, signatories: QuerySet[User]) -> None:
        super().__init__(data)
        self.fields["signatory"] = PersonField(
            signatories,
            label=_("Signatory"),
            to_field_name="public_id",
            initial=signatories[0] if len(signatories) == 1 else None,
            widget=forms.RadioSelect,
        )
        self.fields["message"] = _words(_("Message"))


class SendBackForm(forms.Form):
    """Gives `general_comment`, and `comments` by source id."""

    general_comment = _words(_("Comment on the declaration as a whole"))

    def __init__(self, data: Any, names: Mapping[str, str]) -> None:
        super().__init__(data)
        # A source may have been removed since the page was opened.
        posted = [found[1] for key in data or () if (found := ON_SOURCE.fullmatch(key)) and data[key]]
        self.source_ids = list(dict.fromkeys([*names, *posted]))
        for key in self.source_ids:
            label = _("Comment on “%(name)s”") % {"name": names[key]} if key in names else _("Removed source")
            self.fields[f"source-{key}"] = _words(label)

    def on_source(self, source_id: str) -> forms.BoundField:
        return self[f"source-{source_id}"]

    def clean(self) -> dict[str, Any]:
        comments = {key: self.cleaned_data.pop(f"source-{key}", "") for key in self.source_ids}
        return self.cleaned_data | {"comments": comments}
