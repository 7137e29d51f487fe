from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.facilities.choices import Region, Sector


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Name or number"), max_length=100, required=False, widget=forms.SearchInput)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.full_clean()

    def value(self, name: str) -> str:
        """Empty when it was left out or is not valid."""
        return self.cleaned_data.get(name, "")


class DirectoryForm(SearchForm):
    sector = forms.ChoiceField(label=_("Sector"), choices=[("", "—"), *Sector.choices], required=False)
    region = forms.ChoiceField(label=_("Region"), choices=[("", "—"), *Region.choices], required=False)
    unclaimed = forms.BooleanField(label=_("With no operator"), required=False)
