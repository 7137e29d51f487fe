"""What narrows the campaign's lists and the register's."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _


class SearchForm(forms.Form):
    search = forms.CharField(label=_("Establishment, operator or municipality"), required=False, max_length=200)


class YearForm(forms.Form):
    year = forms.TypedChoiceField(label=_("Report year"), coerce=int)

    def __init__(self, query: QueryDict, years: Iterable[int], default: int) -> None:
        super().__init__({"year": query.get("year") or default})
        field: Any = self.fields["year"]
        field.choices = [(year, str(year)) for year in years]
