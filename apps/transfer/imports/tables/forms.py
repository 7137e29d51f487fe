from typing import Any

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.tabular.reading import EXTENSIONS
from apps.common.tabular.tables.interpretation import Interpretation
from apps.support.storage.uploads import UploadField
from apps.support.ui.forms import IntegerField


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


class ColumnsForm(forms.Form):
    """A unit is typed only to overrule the file, so that choosing another column brings that column's unit."""

    filter_column = forms.ChoiceField(label=_("Keep only the rows where this column"), required=False)
    filter_value = forms.CharField(label=_("has this value"), required=False, max_length=200)
    header_row = IntegerField(
        label=_("Row of the headers"),
        min_value=0,
        max_value=10_000,
        help_text=_("0 if there is none. Changing it matches the columns afresh."),
    )

    def __init__(self, file: Interpretation, reference: dict[str, Any], data: Any) -> None:
        self.file, self.reference = file, reference
        column, value = next(iter(reference.get("only", {}).items()), ("", ""))
        super().__init__(data, initial={"header_row": file.header_row, "filter_column": column, "filter_value": value})
        titles = [(each.title, _with_first_value(file, index)) for index, each in enumerate(file.columns)]
        self.fields["filter_column"].choices = [("", _("No filter")), *titles]  # type: ignore[attr-defined]
        for match in file.inputs:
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
                    initial=reference.get("units", {}).get(match.name, ""),
                    help_text=_("If blank, the unit that the file gives."),
                )

    def pairs(self) -> list[tuple[BoundField, BoundField | None]]:
        return [
            (self[f"column_{match.name}"], self[f"unit_{match.name}"] if match.is_number else None)
            for match in self.file.inputs
            if match.title or not match.completes_another
        ]

    def spare_columns(self) -> list[BoundField]:
        spare = (match for match in self.file.inputs if match.completes_another and not match.title)
        return [self[f"column_{match.name}"] for match in spare]

    def clean(self) -> None:
        if self.cleaned_data.get("filter_column") and not self.cleaned_data.get("filter_value"):
            self.add_error("filter_value", _("Give the value that the rows must have."))

    def patch(self) -> dict[str, Any]:
        """Only what the filer chose, now or earlier: a column left as the reader found it is still the reader's."""
        data, changed = self.cleaned_data, self.changed_data
        columns, units, only = dict(self.reference.get("columns", {})), {}, dict(self.reference.get("only", {}))
        for name in (match.name for match in self.file.inputs):
            if f"column_{name}" in changed:
                columns[name] = data[f"column_{name}"] or None
            # The unit that was given for the former column says nothing of the new one.
            if data.get(f"unit_{name}") and (f"unit_{name}" in changed or f"column_{name}" not in changed):
                units[name] = data[f"unit_{name}"]
        if {"filter_column", "filter_value"} & {*changed}:
            only = {data["filter_column"]: data["filter_value"]} if data["filter_column"] else {}
        return {key: value for key, value in {"columns": columns, "units": units, "only": only}.items() if value}


def _with_first_value(file: Interpretation, index: int) -> str:
    values = (row.cells[index].strip() for row in file.rows if row.kind == "data")
    return " — ".join(filter(None, [file.columns[index].title, next(filter(None, values), "")[:30]]))
