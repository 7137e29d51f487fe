"""The forms for a fuel, a use, an equation's formula and a row of the table of eligibility."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.text import Text
from apps.facilities.choices import Sector
from apps.ministry.review.editions.circumstances import circumstance_words, fuel_patterns, method_patterns
from apps.ministry.review.editions.codes import code_from
from apps.ministry.review.editions.entries import entry_in, with_entry
from apps.ministry.review.editions.forms.base import citation_field
from apps.ministry.review.editions.forms.entry import (
    EntryForm,
    FormulaField,
    line,
    new_code,
    one_of,
    right_side,
    some_of,
    tick,
)
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import Amendment, FuelSpec, Restriction
from apps.protocols.formulas import FormulaError
from apps.protocols.values import Equation
from apps.support.ui.forms import IntegerField

STATES = {
    "solid": gettext_lazy("Solid, in tonnes"),
    "liquid": gettext_lazy("Liquid, in kilolitres"),
    "gas": gettext_lazy("Gas, in cubic metres"),
}
BARRED_TO = {
    "everyone": gettext_lazy("Barred to every emitter"),
    "verified": gettext_lazy("Barred to emitters that must be verified"),
    "nobody": gettext_lazy("Allowed, whatever later rows say"),
}
CODE_TAKEN = Text("This code is already used.", "Ce code est déjà utilisé.")
# By the key of a fuel, the column that its row must have.
_COLUMNS = {"heat_value": "heat_value", "co2": "co2", "other_gases": "ch4"}


class KeyedForm(EntryForm):
    """An entry that its edition keeps by a code. With no `key`, it adds one."""

    part_name = ""
    named_by = "label_en"

    def __init__(self, data: Any, edition: Edition, key: str) -> None:
        self.key = key
        super().__init__(data, edition, entry_in(edition, self.part_name, key))
        if not key:
            self.ask(code=new_code(), rarely=bool(self.rare))

    def part(self, edition: Edition) -> object:
        return entry_in(edition, self.part_name, self.key)

    def entry(self) -> Any:
        raise NotImplementedError

    def changed(self, edition: Edition, base: Edition) -> Edition:
        key = self.key or self.cleaned_data["code"] or code_from(self.cleaned_data[self.named_by])
        if not self.key and entry_in(edition, self.part_name, key):
            raise EditionError([Problem(("code",), CODE_TAKEN)])
        return with_entry(edition, self.part_name, key, self.entry())


class UseForm(KeyedForm):
    part_name = "uses"

    def build(self) -> None:
        self.ask_words("label", _("Name"), required=True)

    def entry(self) -> Text:
        return self.text("label")


class FuelForm(KeyedForm):
    part_name = "fuels"

    def build(self) -> None:
        self.ask_words("label", _("Name"), required=True)
        self.ask(
            state=forms.ChoiceField(label=_("Physical state"), choices=list(STATES.items()), widget=forms.RadioSelect)
        )
        labels = {
            "heat_value": _("Row of its heat value"),
            "co2": _("Row of its CO₂ factor"),
            "other_gases": _("Row of its CH₄ and N₂O factors"),
        }
        for key, label in labels.items():
            choices = [("", _("None: the filer gives it")), *self._rows(_COLUMNS[key])]
            present = "/".join(getattr(self.item, key, None) or ())
            self.ask(
                rarely=False, **{key: forms.ChoiceField(label=label, choices=choices, required=False, initial=present)}
            )
        self.ask(
            biomass=tick(_("It is biomass")),
            waste_derived=tick(_("It is derived from waste")),
            in_table_1_2=tick(_("It counts as a fuel of table 1-2")),
            citation=line(_("Citation"), _("The order and section that make this change."), required=True),
        )

    def _rows(self, column: str) -> list[tuple[str, list[tuple[str, str]]]]:
        groups = []
        for key, table in self.edition.all_tables().items():
            rows = {code: str(row.label) for code, row in table.rows.items() if column in row.values}
            for code, label in list(rows.items()):
                # A use that has no row takes the industrial one, so that row must exist.
                if code.endswith("industrial"):
                    rows[code.removesuffix("industrial") + "{use}"] = _("By use: %(row)s, and so on") % {"row": label}
            if rows:
                groups.append((f"{key} · {table.title}", [(f"{key}/{code}", f"{key} · {rows[code]}") for code in rows]))
        return groups

    def entry(self) -> FuelSpec:
        rows = {key: tuple(at.split("/", 1)) if (at := self.cleaned_data[key]) else None for key in _COLUMNS}
        fuel: FuelSpec = self.written(FuelSpec, **rows)
        return fuel


class RestrictionForm(KeyedForm):
    part_name, named_by = "eligibility", "message_en"

    def build(self) -> None:
        methods = method_patterns(self.edition)
        fuels, circumstances = fuel_patterns(self.edition), circumstance_words(self.edition)
        ranges = {
            key.removesuffix("_low"): f"{parameter.citation} · {parameter.label}"
            for key, parameter in self.edition.parameters.items()
            if key.endswith("heat_value_low")
        }
        self.ask(
            methods=some_of(_("Methods"), methods, required=True),
            barred_to=forms.ChoiceField(label=_("They are"), choices=list(BARRED_TO.items()), widget=forms.RadioSelect),
            fuels=some_of(_("Only for these fuels"), fuels),
            when=some_of(_("Only when all of these hold"), circumstances),
        )
        self.ask_words("message", _("Message"), _("Say why, and which method to use."), rows=3, required=True)
        self.ask(
            citation=line(_("Citation"), required=True),
            rank=IntegerField(
                label=_("Rank"), min_value=0, max_value=10**6, help_text=_("Rows are tried from the lowest rank.")
            ),
        )
        self.ask(
            rarely=True,
            except_fuels=some_of(_("Except for these fuels"), fuels),
            unless=some_of(_("Unless one of these holds"), circumstances),
            sectors=some_of(_("Only in these sectors"), dict(Sector.choices)),
            unless_declared=some_of(_("Unless a source uses one of these methods"), methods),
            heat_value_outside=one_of(_("Only if the heat value is outside the range that starts at"), ranges),
        )

    def entry(self) -> Restriction:
        lists = ("methods", "fuels", "except_fuels", "when", "unless", "sectors", "unless_declared")
        # The boxes have no order, so the same set is no change.
        same = {
            key: getattr(self.item, key)
            for key in lists
            if self.item and set(getattr(self.item, key)) == set(self.cleaned_data[key])
        }
        row: Restriction = self.written(Restriction, **same)
        return row


class EquationForm(KeyedForm):
    part_name = "equations"

    def __init__(self, data: Any, edition: Edition, printed: Equation) -> None:
        self.printed = printed
        super().__init__(data, edition, printed.number)

    def build(self) -> None:
        present = self.item.formula if self.item else self.printed.expression
        hint = _("What stands to the right of the equals sign.")
        self.ask(formula=FormulaField(label=_("New formula"), initial=present, help_text=hint))
        self.ask(citation=citation_field())

    def clean_formula(self) -> str:
        try:
            return self.printed.amended(right_side(self.cleaned_data["formula"], self.printed.symbol), "").expression
        except FormulaError as error:
            raise forms.ValidationError(str(error.message)) from error

    def entry(self) -> Amendment | None:
        amendment: Amendment = self.written(Amendment)
        return None if amendment.formula == self.printed.expression else amendment
