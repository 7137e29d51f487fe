"""The fields that every form shares."""

from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from apps.common.numbers import plain
from apps.common.reading_numbers import read_number
from apps.common.text import TextError, current_language
from apps.support.ui.keeping.fields import KeepingBoundField
from apps.support.ui.typing_language import decimal_mark


class Renderer(TemplatesSetting):
    bound_field_class = KeepingBoundField


class FieldWithUnit(forms.Field):
    def __init__(self, *, unit: object = "", **options: Any) -> None:
        self.unit = unit
        super().__init__(**options)


class DecimalField(FieldWithUnit, forms.DecimalField):
    """A number typed in either language, and kept exactly."""

    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return read_number(str(value), decimal_mark())
        except TextError as error:
            raise forms.ValidationError(str(error.message), code="invalid") from error

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, Decimal):
            return value
        return plain(value).replace(".", ",") if current_language() == "fr" else plain(value)


class IntegerField(forms.IntegerField):
    """A year or a count, in a text box that scrolling cannot change."""

    widget = forms.TextInput({"inputmode": "numeric", "autocomplete": "off"})


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DateField(forms.DateField):
    """Only year-month-day is read: 01/06 means a different day in each language."""

    widget = DateInput
    input_formats = ["%Y-%m-%d"]
    default_error_messages = {"invalid": _("Enter a date as year-month-day, such as 2024-06-01.")}


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("It is kept in the audit trail."),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
    )
