from django import forms
from django.utils.translation import gettext_lazy as _

from apps.storage.uploads import UploadField
from apps.tabular.reading import EXTENSIONS


class HistoryForm(forms.Form):
    file = UploadField(label=_("CSV file or workbook"), extensions=EXTENSIONS)
