"""The forms for an edition's title, parameters, rules, deadlines and file."""

import re
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from apps.ministry.review.editions.forms.base import PartForm, citation_field, words_field
from apps.protocols.editions.changing import with_item
from apps.protocols.editions.checks import rule_options
from apps.protocols.editions.rule_words import RULE_WORDS
from apps.protocols.editions.warming_potentials import PRESETS, preset_for, with_preset
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.gases import SCHEDULE, gas_name
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import DecimalField, IntegerField

LARGEST_FILE = 2 * 1024**2


class DetailsForm(PartForm):
    title_fr = words_field(_("Title in French"), "fr")
    title_en = words_field(_("Title in English"), "en")
    first_year = IntegerField(label=_("First report year"))
    last_year = IntegerField(
        label=_("Last report year"), required=False, help_text=_("Leave it blank for every later year.")
    )
    reflects_fr = words_field(
        _("Texts that it reflects, in French"),
        "fr",
        rows=4,
        help_text=_("Pages and PDFs print this after « Elle reflète »."),
    )
    reflects_en = words_field(
        _("Texts that it reflects, in English"),
        "en",
        rows=4,
        help_text=_("Pages and PDFs print this after “It reflects”."),
    )

    def __init__(self, data: Any, edition: Edition, **initial: Any) -> None:
        texts = {
            f"{name}_{key}": getattr(edition, name).in_language(key)
            for name in ("title", "reflects")
            for key in ("fr", "en")
        }
        years = {"first_year": edition.first_year, "last_year": edition.last_year}
        super().__init__(data, edition, **texts | years | initial)

    def part(self, edition: Edition) -> object:
        return [edition.title, edition.reflects, edition.first_year, edition.last_year]

    def changed(self, edition: Edition, base: Edition) -> Edition:
        years = {name: self.cleaned_data[name] for name in ("first_year", "last_year")}
        return replace(edition, title=self.text("title"), reflects=self.text("reflects"), **years)


class ItemForm(PartForm):
    """A parameter, a rule or a deadline."""

    def __init__(self, data: Any, edition: Edition, part: str, key: str) -> None:
        self.part_name, self.key = part, key
        super().__init__(data, edition)
        self.figures = self.figure_fields(edition)
        self.fields |= self.figures | {"citation": citation_field()}

    def part(self, edition: Edition) -> object:
        return getattr(edition, self.part_name)[self.key]

    def figure_fields(self, edition: Edition) -> dict[str, forms.Field]:
        raise NotImplementedError

    def changed(self, edition: Edition, base: Edition) -> Edition:
        values = {name: self.cleaned_data[name] for name in self.figures}
        return with_item(edition, base, self.part_name, self.key, self.cleaned_data["citation"], **values)


class ParameterForm(ItemForm):
    def figure_fields(self, edition: Edition) -> dict[str, forms.Field]:
        parameter = edition.parameters[self.key]
        return {"value": DecimalField(label=_("Value"), unit=str(unit_text(parameter.unit)), initial=parameter.value)}


class DeadlineForm(ItemForm):
    def figure_fields(self, edition: Edition) -> dict[str, forms.Field]:
        deadline = edition.deadlines[self.key]
        return {
            "day": IntegerField(label=_("Day of the month"), initial=deadline.day),
            "month": forms.TypedChoiceField(
                label=_("Month"),
                choices=list(MONTHS.items()),
                coerce=int,
                initial=deadline.month,
                help_text=_("In the year after the report year."),
            ),
        }


class YearsField(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        return sorted(set(re.split(r"[\s,;]+", super().clean(value))) - {""})


class RuleForm(ItemForm):
    def figure_fields(self, edition: Edition) -> dict[str, forms.Field]:
        value, options = edition.rules[self.key].value, rule_options(edition.regime, self.key)
        if isinstance(value, bool):
            return {"value": forms.BooleanField(label=_("This rule applies"), required=False, initial=value)}
        if options is None:
            hint = _("Separate them with commas.")
            return {"value": YearsField(label=_("Years"), required=False, initial=", ".join(value), help_text=hint)}
        choices = [(option, str(RULE_WORDS.get(option, option))) for option in dict.fromkeys([*value, *options])]
        field = forms.MultipleChoiceField(
            label=_("What it covers"),
            choices=choices,
            required=False,
            initial=value,
            widget=forms.CheckboxSelectMultiple,
        )
        return {"value": field}


class PresetForm(PartForm):
    def __init__(self, data: Any, edition: Edition) -> None:
        super().__init__(data, edition)
        choices = [(name, self._described(edition, name)) for name in PRESETS]
        preset = forms.ChoiceField(
            label=_("Warming potentials over 100 years"), choices=choices, widget=forms.RadioSelect
        )
        self.fields |= {"preset": preset, "citation": citation_field()}

    def part(self, edition: Edition) -> object:
        return edition.rows(SCHEDULE)

    def changed(self, edition: Edition, base: Edition) -> Edition:
        return with_preset(edition, base, self.cleaned_data["preset"], self.cleaned_data["citation"])

    def _described(self, edition: Edition, name: str) -> str:
        lacking = ", ".join(map(gas_name, preset_for(edition, name).lacking))
        words = gettext("%(preset)s. It lacks %(gases)s.") if lacking else gettext("%(preset)s. It has every gas.")
        return words % {"preset": PRESETS[name], "gases": lacking}


class FileForm(forms.Form):
    file = UploadField(label=_("Edition file"), extensions=["json"])

    def clean_file(self) -> bytes:
        if self.cleaned_data["file"].size > LARGEST_FILE:
            raise forms.ValidationError(_("An edition file is at most 2 MB."))
        self.cleaned_data["file"].seek(0)
        return self.cleaned_data["file"].read()
