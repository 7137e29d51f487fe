from django import forms
from django.utils.translation import gettext_lazy as _

from apps.support.storage.uploads import UploadField


class UploadForm(forms.Form):
    file = UploadField(
        label=_("Workbook or declaration file"),
        help_text=_("XLSX, ODS, XLS, JSON or ZIP, up to 100 MB."),
        extensions=["xlsx", "xlsm", "ods", "xls", "json", "zip"],
    )
