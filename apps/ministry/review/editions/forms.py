"""Each form changes one part of an edition. Its fields are named after the keys of an edition file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from apps.common.canonical import fingerprint
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.protocols.editions.changing import with_figures, with_item, with_row
from apps.protocols.editions.checks import LONGEST_TEXT, SAME_CODE, rule_options
from apps.protocols.editions.differences import RULE_WORDS
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.editions.warming_potentials import PRESETS, preset_for, with_preset
from apps.protocols.engine.edition import Edition, TableRow
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.gases import SCHEDULE, gas_name
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import DecimalField, IntegerField

LARGEST_FILE = 2 * 1024**2


def _words(label: Any, language: str, *, rows: int = 0, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows, "lang": language}) if rows else forms.TextInput({"lang": language})
    return forms.CharField(label=label, max_length=LONGEST_TEXT if rows else 300, widget=widget, **options)


def _citation() -> forms.CharField:
    hint = _("The order and section that make this change. It is printed beside the figure wherever that is used.")
    return forms.CharField(label=_("Citation"), max_length=300, help_text=hint)


class PartForm(forms.Form):
    # The part as the page loaded it, so that a save over someone else's is noticed.
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, edition: Edition, **initial: Any) -> None:
        super().__init__(data, initial=initial | {"seen": fingerprint(self.part(edition))})

    def part(self, edition: Edition) -> object:
        raise NotImplementedError

    def changed(self, edition: Edition, base: Edition) -> Edition:
        raise NotImplementedError

    def edit(self, edition: Edition, base: Edition) -> Edition:
        if (current := fingerprint(self.part(edition))) != self.cleaned_data["seen"]:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["seen"] = current  # type: ignore[index]
            raise RefusedError(
                gettext(
                    "Someone changed this after you opened the page. Save again to replace their values with yours."
                )
            )
        return self.changed(edition, base)

    def text(self, name: str) -> Text:
        return Text(*(" ".join(self.cleaned_data[f"{name}_{language}"].split()) for language in ("en", "fr")))

    @contextmanager
    def problems_shown(self) -> Iterator[None]:
        """What makes the edition unsound becomes an error at its field."""
        try:
            yield
        except EditionError as refusal:
            for name, message in dict.fromkeys((self._field_of(each), str(each.message)) for each in refusal.problems):
                self.add_error(name, message)

    def _field_of(self, problem: Problem) -> str | None:
        names = ["_".join(problem.path[-2:]), problem.path[-1]]
        if "citations" in problem.path:
            names.append("citation")
        if problem.path[-2:-1] == ("rows",):
            names.append("code")
        return next((name for name in names if name in self.fields), None)


class DetailsForm(PartForm):
    title_fr = _words(_("Title in French"), "fr")
    title_en = _words(_("Title in English"), "en")
    first_year = IntegerField(label=_("First report year"))
    last_year = IntegerField(
        label=_("Last report year"), required=False, help_text=_("Leave it blank for every later year.")
    )
    reflects_fr = _words(
        _("Texts that it reflects, in French"),
        "fr",
        rows=4,
        help_text=_("Pages and PDFs print this after « Elle reflète »."),
    )
    reflects_en = _words(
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
        self.fields |= self.figures | {"citation": _citation()}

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


class RowForm(PartForm):
    code = forms.CharField(
        label=_("Code"),
        max_length=40,
        help_text=_("Its name in declaration files, such as SO2 or diesel. It cannot be changed afterwards."),
    )
    label_fr = _words(_("Name in French"), "fr")
    label_en = _words(_("Name in English"), "en")
    reference = forms.CharField(label=_("Identifier, such as a CAS number"), max_length=100, required=False)

    def __init__(self, data: Any, edition: Edition, table: str, key: str | None) -> None:
        """With no `key`, it adds a row."""
        self.table, self.key = table, key
        row = edition.rows(table)[key] if key else TableRow(label=Text("", ""))
        super().__init__(data, edition, label_fr=row.label.fr, label_en=row.label.en, reference=row.reference)
        columns = edition.tables[table].columns
        for column, heading in columns.items():
            self.fields[f"values_{column}"] = DecimalField(
                label=str(heading.label),
                unit=str(unit_text(row.units.get(column, heading.unit))),
                initial=row.values.get(column),
                required=len(columns) == 1,
            )
        if columns:
            self.fields["citation"] = _citation()
        if key:
            del self.fields["code"]

    def part(self, edition: Edition) -> object:
        return edition.rows(self.table).get(self.key or "")

    def changed(self, edition: Edition, base: Edition) -> Edition:
        key, rows, typed = self.key or self.cleaned_data["code"], edition.rows(self.table), self.cleaned_data
        if not self.key and key in rows:
            raise EditionError([Problem(("rows", key), SAME_CODE)])
        label = self.text("label")
        row = replace(rows.get(key) or TableRow(label=label), label=label, reference=typed["reference"])
        figures = {column: typed[f"values_{column}"] for column in edition.tables[self.table].columns}
        row = with_figures(row, base.rows(self.table).get(key), figures, typed.get("citation", ""))
        return with_row(edition, self.table, key, row)


class PresetForm(PartForm):
    def __init__(self, data: Any, edition: Edition) -> None:
        super().__init__(data, edition)
        choices = [(name, self._described(edition, name)) for name in PRESETS]
        preset = forms.ChoiceField(
            label=_("Warming potentials over 100 years"), choices=choices, widget=forms.RadioSelect
        )
        self.fields |= {"preset": preset, "citation": _citation()}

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
