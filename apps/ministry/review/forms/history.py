from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.common.tabular.reading import EXTENSIONS
from apps.facilities.models import Establishment
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import ReasonForm


class HistoryForm(forms.Form):
    file = UploadField(label=_("CSV file or workbook"), extensions=EXTENSIONS)


class MergeForm(ReasonForm):
    kept = forms.ChoiceField(label=_("Establishment to keep"), widget=forms.RadioSelect)
    drop_conflicts = forms.BooleanField(label=_("Drop the other’s totals for those years"))
    field_order = ["kept", "drop_conflicts", "reason"]

    def __init__(
        self, data: QueryDict | None, keepable: list[Establishment], conflicts: list[int], **options: Any
    ) -> None:
        super().__init__(data, **options)
        kept: Any = self.fields["kept"]
        kept.choices = [(str(each.pk), " · ".join(filter(None, (each.name, each.external_id)))) for each in keepable]
        if conflicts:
            hint = _("Each has its own totals for %(years)s, which suggests two sites. They would not be added up.")
            self.fields["drop_conflicts"].help_text = hint % {"years": ", ".join(map(str, conflicts))}
        else:
            del self.fields["drop_conflicts"]
