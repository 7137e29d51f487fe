"""The forms for a table of factors: its title, a column, a row, or many rows at once."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.common.errors import RefusedError
from apps.common.text import Text, current_language
from apps.ministry.review.editions.codes import code_from
from apps.ministry.review.editions.forms.base import PartForm, citation_field
from apps.ministry.review.editions.forms.entry import CodeField, EntryForm, line, new_code
from apps.ministry.review.editions.pasting import AT_LINE, PastedRow, PasteError, as_text, read_pasted, units_of
from apps.protocols.editions.changing import with_figures, with_row
from apps.protocols.editions.checks import SAME_CODE
from apps.protocols.editions.methods import with_table
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine.edition import Edition, EditionTable, TableColumn, TableRow
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.reference_units.inputs import LIST
from apps.support.ui.forms import DecimalField
from apps.support.ui.typing_language import decimal_mark

LONGEST_PASTE = 500_000
NUMBER_TAKEN = Text("Another table has this number.", "Un autre tableau a ce numéro.")
COLUMN_TAKEN = Text("Another column has this code.", "Une autre colonne a ce code.")


def table_or_refusal(edition: Edition, key: str) -> EditionTable:
    if (table := edition.table(key)) is None:
        raise RefusedError(_("Someone removed this after you opened the page."))
    return table


def without_column(edition: Edition, key: str, column: str) -> Edition:
    def others(by_column: dict[str, Any]) -> dict[str, Any]:
        return {name: kept for name, kept in by_column.items() if name != column}

    table, parts = table_or_refusal(edition, key), ("values", "units", "citations", "notes")
    rows = {
        code: replace(row, **{part: others(getattr(row, part)) for part in parts}) for code, row in table.rows.items()
    }
    return with_table(edition, key, replace(table, columns=others(table.columns), rows=rows))


class TableForm(EntryForm):
    def __init__(self, data: Any, edition: Edition, key: str) -> None:
        """With no `key`, it adds a table."""
        self.key = key
        super().__init__(data, edition, edition.table(key))

    def build(self) -> None:
        if not self.key:
            refusal = _("Use letters without accents, digits, dots and hyphens.")
            shape = RegexValidator(r"\A[A-Za-z0-9][A-Za-z0-9.-]*\Z", refusal)
            hint = _("As in the regulation, such as 18-1.")
            self.ask(
                number=CodeField(label=_("Number of the table"), help_text=hint, max_length=20, validators=[shape])
            )
        self.ask_words("title", _("Title"), required=True)
        self.ask(citation=line(_("Citation"), _("The section that holds the table."), required=True))

    def part(self, edition: Edition) -> object:
        return (table := edition.table(self.key)) and [table.title, table.citation]

    def changed(self, edition: Edition, base: Edition) -> Edition:
        said = {"title": self.text("title"), "citation": self.cleaned_data["citation"]}
        if self.key:
            return with_table(edition, self.key, replace(table_or_refusal(edition, self.key), **said))
        if edition.table(number := self.cleaned_data["number"]):
            raise EditionError([Problem(("number",), NUMBER_TAKEN)])
        return with_table(edition, number, EditionTable(**said, columns={}, rows={}))


class ColumnForm(EntryForm):
    def __init__(self, data: Any, edition: Edition, table: str, key: str) -> None:
        self.table, self.key = table, key
        super().__init__(data, edition, table_or_refusal(edition, table).columns.get(key))

    def build(self) -> None:
        self.ask_words("label", _("Heading"), required=True)
        self.ask(unit=line(_("Unit"), _("Such as t/t or kg/GJ.")))
        if not self.key:
            self.ask(code=new_code(_("Formulas call it by this, such as co2. If you leave it blank, one is made.")))

    def part(self, edition: Edition) -> object:
        return table_or_refusal(edition, self.table).columns.get(self.key)

    def changed(self, edition: Edition, base: Edition) -> Edition:
        table = table_or_refusal(edition, self.table)
        key = self.key or self.cleaned_data["code"] or code_from(self.cleaned_data["label_en"])
        if not self.key and key in table.columns:
            raise EditionError([Problem(("code",), COLUMN_TAKEN)])
        return with_table(edition, self.table, replace(table, columns=table.columns | {key: self.written(TableColumn)}))


class RowForm(EntryForm):
    def __init__(self, data: Any, edition: Edition, table: str, key: str) -> None:
        """With no `key`, it adds a row."""
        self.table, self.key = table, key
        super().__init__(data, edition, edition.rows(table).get(key))

    def build(self) -> None:
        table, row = table_or_refusal(self.edition, self.table), self.item or TableRow(label=Text("", ""))
        if not self.key:
            hint = _("Its name in declaration files, such as SO2 or diesel. It cannot be changed afterwards.")
            self.ask(code=CodeField(label=_("Code"), help_text=hint))
        self.ask_words("label", _("Name"), required=True)
        about = _("Unit of measure, such as t") if self.table == LIST else _("Identifier, such as a CAS number")
        self.ask(reference=forms.CharField(label=about, max_length=100, required=self.table == LIST))
        for column, heading in table.columns.items():
            units = [row.units.get(column, heading.unit)] if self.key else units_of(table, column)
            self.fields[f"values_{column}"] = DecimalField(
                label=str(heading.label),
                unit="" if units[1:] else str(unit_text(units[0])),
                initial=row.values.get(column),
                required=len(table.columns) == 1,
            )
            if units[1:]:
                self.fields[f"units_{column}"] = forms.ChoiceField(
                    label=_("%(label)s: unit") % {"label": heading.label},
                    choices=[("", "—"), *((unit, str(unit_text(unit))) for unit in units)],
                    required=False,
                )
        if table.columns:
            self.fields["citation"] = citation_field()

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        for name in [name for name in self.fields if name.startswith("units_")]:
            if typed.get(name.replace("units_", "values_", 1)) is not None and not typed.get(name):
                self.add_error(name, _("Choose the unit of this figure."))
        return typed

    def part(self, edition: Edition) -> object:
        return edition.rows(self.table).get(self.key)

    def changed(self, edition: Edition, base: Edition) -> Edition:
        table, typed = table_or_refusal(edition, self.table), self.cleaned_data
        key = self.key or typed["code"]
        if not self.key and key in table.rows:
            raise EditionError([Problem(("rows", key), SAME_CODE)])
        label = self.text("label")
        row = replace(table.rows.get(key) or TableRow(label=label), label=label, reference=typed["reference"])
        figures = {column: typed.get(f"values_{column}") for column in table.columns}
        units = {
            column: unit
            for column, heading in table.columns.items()
            if figures[column] is not None and (unit := typed.get(f"units_{column}", heading.unit)) != heading.unit
        }
        row = replace(row, units=row.units | units)
        row = with_figures(row, base.rows(self.table).get(key), figures, typed.get("citation", ""))
        return with_row(edition, self.table, key, row)


class PasteForm(PartForm):
    def __init__(self, data: Any, edition: Edition, table: str) -> None:
        self.table, self.present = table, table_or_refusal(edition, table)
        self.rows: dict[str, PastedRow] = {}
        super().__init__(data, edition, text=as_text(self.present, current_language()))
        self.fields["text"] = forms.CharField(
            label=_("The table"),
            max_length=LONGEST_PASTE,
            strip=False,
            widget=forms.Textarea({"rows": 14, "wrap": "off", "class": "font-monospace", "spellcheck": "false"}),
        )
        self.fields["citation"] = citation_field()

    def clean_text(self) -> str:
        try:
            self.rows = read_pasted(self.cleaned_data["text"], self.present, decimal_mark())
        except PasteError as refusal:
            raise forms.ValidationError([str(mistake) for mistake in refusal.mistakes]) from refusal
        return str(self.cleaned_data["text"])

    def part(self, edition: Edition) -> object:
        return edition.table(self.table)

    def changed(self, edition: Edition, base: Edition) -> Edition:
        table = table_or_refusal(edition, self.table)
        rows, originals = dict(table.rows), base.rows(self.table)
        for code, pasted in self.rows.items():
            row = rows.get(code) or TableRow(label=pasted.label)
            row = replace(row, label=pasted.label, units=row.units | pasted.units)
            if any(figure != row.values.get(column) for column, figure in pasted.figures.items()):
                row = with_figures(row, originals.get(code), pasted.figures, self.cleaned_data["citation"])
            rows[code] = row
        return edition if rows == table.rows else with_table(edition, self.table, replace(table, rows=rows))

    def error_of(self, problem: Problem) -> tuple[str | None, str]:
        if "citations" in problem.path:
            return "citation", str(problem.message)
        if problem.path[2:3] == ("rows",) and (row := self.rows.get("".join(problem.path[3:4]))):
            column = self.present.columns.get(problem.path[-1]) if "values" in problem.path else None
            message = Text.join([column.label, problem.message], " · ") if column else problem.message
            return "text", str(AT_LINE.format(line=row.line, message=message))
        return "text", str(problem.located())
