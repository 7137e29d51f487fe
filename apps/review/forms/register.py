from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.facilities.models import Region, Sector
from apps.review.forms.queue import ANY
from apps.storage.uploads import UploadField


class SearchForm(forms.Form):
    search = forms.CharField(label=_("Establishment, operator or municipality"), required=False, max_length=200)


class RegisterFilter(SearchForm):
    sector = forms.ChoiceField(label=_("Sector"), required=False, choices=[ANY, *Sector.choices])
    region = forms.ChoiceField(label=_("Region"), required=False, choices=[ANY, *Region.choices])

    def criteria(self) -> list[str]:
        return [self.cleaned_data[name] for name in ("search", "sector", "region")]


class YearForm(forms.Form):
    year = forms.TypedChoiceField(label=_("Report year"), coerce=int)

    def __init__(self, query: QueryDict, years: list[int], default: int) -> None:
        super().__init__({"year": query.get("year") or default})
        field: Any = self.fields["year"]
        field.choices = [(year, str(year)) for year in years]


class PublicationForm(forms.Form):
    shows_imported = forms.BooleanField(
        label=_("Also show imported totals, labelled as such"),
        required=False,
        help_text=_("They were neither declared here nor reviewed. A declaration always takes their place."),
    )


class SealForm(forms.Form):
    pdf = UploadField(label=_("PDF to check"), extensions=["pdf"], help_text=_("The file is not kept."))
