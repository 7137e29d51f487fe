from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.ministry.review.forms.fields import long_text
from apps.ministry.review.history.reading import MOST_TONNES
from apps.ministry.review.lists.late import LateEntry
from apps.ministry.review.lists.potentials import DECLARED, Potentials, sets_of_potentials
from apps.ministry.review.report_years import years_begun, years_over
from apps.support.ui.forms import DateField, DecimalField


class ExportForm(forms.Form):
    from_year = forms.TypedChoiceField(label=_("From report year"), coerce=int)
    to_year = forms.TypedChoiceField(label=_("To report year"), coerce=int)
    potentials = forms.ChoiceField(
        label=_("Warming potentials"),
        help_text=_("One set for all years makes them comparable. Totals may then differ from those declared."),
    )

    def __init__(self, query: QueryDict) -> None:
        first = query.get("from_year") or query.get("to_year") or years_over()[0]
        last, potentials = query.get("to_year") or first, query.get("potentials") or DECLARED
        super().__init__({"from_year": first, "to_year": last, "potentials": potentials})
        self._sets = sets_of_potentials()
        fields: Any = self.fields
        fields["from_year"].choices = fields["to_year"].choices = [(year, str(year)) for year in years_begun()]
        fields["potentials"].choices = [(key, each.label) for key, each in self._sets.items()]

    def clean(self) -> None:
        first, last = self.cleaned_data.get("from_year"), self.cleaned_data.get("to_year")
        if first and last and last < first:
            self.add_error("to_year", _("The last year cannot come before the first."))

    def years(self) -> range:
        return range(self.cleaned_data["from_year"], self.cleaned_data["to_year"] + 1)

    def chosen_potentials(self) -> Potentials:
        return self._sets[self.cleaned_data["potentials"]]


class _Recipients(forms.TypedMultipleChoiceField):
    def valid_value(self, value: str) -> bool:
        """One that has filed since the page was shown is no longer a choice. The service leaves it out."""
        return True


class NoticesForm(forms.Form):
    establishments = _Recipients(
        label=_("Establishments to notify"),
        coerce=UUID,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one establishment.")},
    )
    states_penalties = forms.BooleanField(
        label=_("State the penalties that may be imposed"),
        help_text=_(
            "The amounts come from this year’s edition, and are in the example above. Check that they still hold."
        ),
        required=False,
    )
    message = forms.CharField(
        label=_("Your own paragraph"),
        help_text=_("It is added as you write it, whatever the reader’s language."),
        required=False,
        max_length=800,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: QueryDict | None, entries: Iterable[LateEntry]) -> None:
        choices = [(str(entry.standing.establishment.pk), _described(entry)) for entry in entries]
        super().__init__(data, initial={"establishments": [key for key, _label in choices]})
        field: Any = self.fields["establishments"]
        field.choices = choices


class LettersForm(forms.Form):
    language = forms.ChoiceField(choices=settings.LANGUAGES, required=False)
    part = forms.IntegerField(min_value=1, required=False)


class DeterminationForm(forms.Form):
    co2e = DecimalField(
        label=_("Quantity determined"),
        help_text=_("In whole tonnes. It counts as both the total and the verification figure."),
        unit=_("t CO₂e"),
        min_value=0,
        max_value=MOST_TONNES,
    )
    determined_on = DateField(label=_("Date of the Minister’s decision"))
    reasons = long_text(
        _("Reasons"),
        help_text=_(
            "Say why, and from what: the methods, hours of operation, earlier declarations or capacity. The operator "
            "reads them; the public does not."
        ),
    )
    confirmed = forms.BooleanField(label=_("The Minister has determined this quantity all the same"), required=False)

    def __init__(self, data: QueryDict | None, doubts: list[str], **options: Any) -> None:
        super().__init__(data, **options)
        if doubts:
            self.fields["confirmed"].help_text = " ".join(doubts)
            self.fields["confirmed"].required = True
        else:
            del self.fields["confirmed"]

    def clean_co2e(self) -> int:
        if (tonnes := self.cleaned_data["co2e"]) != int(tonnes):
            raise forms.ValidationError(_("Give a whole number of tonnes."))
        return int(tonnes)


def _described(entry: LateEntry) -> str:
    place = entry.standing.establishment
    parts = [place.name, place.city, entry.subject.label, entry.channel.label]
    provisional = [_("Provisional duty")] if entry.standing.owed.report.provisional else []
    return " · ".join(str(part) for part in (*parts, *provisional) if part)
