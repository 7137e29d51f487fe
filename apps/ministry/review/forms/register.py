from django import forms
from django.utils.translation import gettext_lazy as _

from apps.facilities.models import Region, Sector
from apps.ministry.review.forms.fields import ANY
from apps.ministry.review.forms.lists import SearchForm
from apps.support.storage.uploads import UploadField


class RegisterFilter(SearchForm):
    sector = forms.ChoiceField(label=_("Sector"), required=False, choices=[ANY, *Sector.choices])
    region = forms.ChoiceField(label=_("Region"), required=False, choices=[ANY, *Region.choices])

    def criteria(self) -> list[str]:
        return [self.cleaned_data[name] for name in ("search", "sector", "region")]


class PublicationForm(forms.Form):
    shows_imported = forms.BooleanField(
        label=_("Also show imported totals, labelled as such"),
        required=False,
        help_text=_(
            "They were neither declared here nor reviewed. A declaration takes their place once it is accepted."
        ),
    )


class SealForm(forms.Form):
    pdf = UploadField(label=_("PDF to check"), extensions=["pdf"], help_text=_("The file is not kept."))
