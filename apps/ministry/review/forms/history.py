from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.tabular.reading import EXTENSIONS
from apps.support.storage.uploads import UploadField


class HistoryForm(forms.Form):
    file = UploadField(label=_("CSV file or workbook"), extensions=EXTENSIONS)
