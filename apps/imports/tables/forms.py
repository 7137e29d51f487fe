from typing import Any

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.imports.models import Upload
from apps.imports.tables.outcome import Match, Outcome
from apps.protocols.engine.units import unit_text
from apps.storage.uploads import UploadField
from apps.tabular.reading import EXTENSIONS
from apps.ui.forms import IntegerField


class StartForm(forms.Form):
    file = UploadField(
        label=_("Upload a file"),
        required=False,
        extensions=EXTENSIONS,
        help_text=_("CSV, TSV, XLSX, XLS or ODS, of up to 100 MB and 2,000,000 rows."),
    )
    pasted = forms.CharField(
        label=_("Or paste cells from a spreadsheet"),
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 7, "spellcheck": "false", "wrap": "off"}),
        help_text=_("Include the row of headers. For more than a few thousand rows, upload the file."),
    )

    def clean(self) -> None:
        has_file, has_text = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "").strip()
        if has_file and has_text:
            self.add_error("pasted", _("Give a file or pasted cells, but not both."))
        elif not (has_file or has_text or self.errors):
            self.add_error("file", _("Choose a file, or paste cells."))

    def name_and_content(self) -> tuple[str, Any]:
        if upload := self.cleaned_data["file"]:
            return upload.name, upload
        return gettext("pasted-cells.txt"), self.cleaned_data["pasted"].encode()


class ChoicesForm(forms.Form):
    """A page of answers about a file."""

    def choices(self) -> dict[str, Any]:
        return self.cleaned_data


class SheetForm(ChoicesForm):
    def __init__(self, item: Upload, outcome: Outcome, data: Any) -> None:
        super().__init__(data, initial={"sheet": outcome.sheet})
        self.fields["sheet"] = forms.ChoiceField(
            label=_("Which sheet holds the table?"),
            choices=[(name, name or item.name) for name in outcome.sheets],
            widget=forms.RadioSelect,
        )


class QuestionsForm(ChoicesForm):
    def __init__(self, item: Upload, outcome: Outcome, data: Any) -> None:
        super().__init__(data, initial=item.choices)
        for question in outcome.asked:
            self.fields[question.key] = forms.ChoiceField(
                label=str(question.text),
                choices=[(value, str(label)) for value, label in question.options.items()],
                widget=forms.RadioSelect,
            )


class ColumnsForm(ChoicesForm):
    """A unit is typed only to overrule the header, so that choosing another column brings that column's unit."""

    filter_column = forms.ChoiceField(label=_("Keep only the rows where this column"), required=False)
    filter_value = forms.CharField(label=_("has this value"), required=False, max_length=200)
    header_row = IntegerField(
        label=_("Row of the headers"),
        min_value=0,
        max_value=10_000,
        help_text=_("0 if there is none. Changing it matches the columns afresh."),
    )

    def __init__(self, item: Upload, outcome: Outcome, data: Any) -> None:
        self.outcome = outcome
        column, value = next(iter(item.choices.get("only", {}).items()), ("", ""))
        super().__init__(
            data, initial={"header_row": outcome.header_row, "filter_column": column, "filter_value": value}
        )
        titles = [(title, f"{title} — {sample}" if sample else title) for title, sample in outcome.samples.items()]
        self.fields["filter_column"].choices = [("", _("No filter")), *titles]  # type: ignore[attr-defined]
        doubts = {question.key: str(question.text) for question in outcome.questions}
        for match in outcome.matches:
            self.fields[f"column_{match.name}"] = forms.ChoiceField(
                label=str(match.label),
                required=False,
                choices=[("", _("Not in the file")), *titles],
                initial=match.title,
            )
            if match.is_number:
                self.fields[f"unit_{match.name}"] = forms.CharField(
                    label=_("Unit of “%(label)s”") % {"label": match.label},
                    required=False,
                    max_length=40,
                    initial=item.choices.get("units", {}).get(match.name, ""),
                    help_text=_unit_help(match),
                )
        self.doubts = [
            (self[name].auto_id if name in self.fields else self["filter_column"].auto_id, text)
            for key, text in doubts.items()
            if key.startswith(("columns.", "units.", "only")) and (name := key.replace("s.", "_", 1))
        ]

    def pairs(self) -> list[tuple[BoundField, BoundField | None]]:
        return [
            (self[f"column_{match.name}"], self[f"unit_{match.name}"] if match.is_number else None)
            for match in self.outcome.matches
            if match.title or not match.completes_another
        ]

    def spare_columns(self) -> list[BoundField]:
        spare = (match for match in self.outcome.matches if match.completes_another and not match.title)
        return [self[f"column_{match.name}"] for match in spare]

    def clean(self) -> None:
        if self.cleaned_data.get("filter_column") and not self.cleaned_data.get("filter_value"):
            self.add_error("filter_value", _("Give the value that the rows must have."))

    def choices(self) -> dict[str, Any]:
        data, names = self.cleaned_data, [match.name for match in self.outcome.matches]
        return {
            "header_row": data["header_row"],
            "columns": {name: data[f"column_{name}"] or None for name in names},
            "units": {name: data[f"unit_{name}"] for name in names if data.get(f"unit_{name}")},
            "only": {data["filter_column"]: data["filter_value"]} if data["filter_column"] else None,
        }


def _unit_help(match: Match) -> str:
    if not match.usual_unit:
        return gettext("If blank, the header’s unit, or else each row’s usual one.")
    return gettext("If blank, the header’s unit, or else %(unit)s.") % {"unit": unit_text(match.usual_unit)}
