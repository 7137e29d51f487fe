"""The forms for a method's factors, steps, checks and reported items."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.text import Text
from apps.ministry.review.editions.codes import code_from
from apps.ministry.review.editions.forms.entry import CodeField, FormulaField, line, new_code, one_of, right_side, tick
from apps.ministry.review.editions.forms.methods import PieceForm
from apps.ministry.review.editions.pieces import all_inputs
from apps.protocols.editions.law_words import VALUES
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import CheckSpec, FactorSpec, MethodSpec, ReportedSpec, StepSpec
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.support.ui.forms import DecimalField

SEVERITIES = {
    "error": gettext_lazy("An error: it must be mended before signing"),
    "breach": gettext_lazy("A breach: it can be signed with a justification"),
    "warning": gettext_lazy("A warning"),
}
SYMBOL_TAKEN = Text("Another factor has this symbol.", "Un autre facteur a ce symbole.")


def emissions(edition: Edition, spec: MethodSpec) -> dict[str, Any]:
    """What a step's result can be counted as."""
    chosen = {
        item.name: _("The gas chosen in “%(input)s”") % {"input": item.label}
        for item in all_inputs(spec.inputs)
        if item.type == "gas"
    }
    gases = {key: row.label for key, row in edition.rows(SCHEDULE).items()}
    return {**chosen, **gases, **VALUES["emits"]}


class MeaningsField(forms.CharField):
    widget = forms.Textarea({"rows": 2, "class": "font-monospace"})

    def clean(self, value: Any) -> dict[str, str]:
        pairs = [
            [side.strip() for side in typed.split("=")] for typed in super().clean(value).splitlines() if typed.strip()
        ]
        if not all(len(pair) == 2 and all(pair) for pair in pairs):
            raise forms.ValidationError(_("Each line needs a symbol, an equals sign, then what it stands for."))
        return dict(pairs)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(" = ".join, value.items())) if isinstance(value, dict) else value


class FactorForm(PieceForm):
    def build(self) -> None:
        symbol, self.item = self.item or ("", None)
        tables = {key: f"{key} · {table.title}" for key, table in self.edition.all_tables().items()}
        parameters = {key: parameter.label for key, parameter in self.edition.parameters.items()}
        choices = {item.name: item.label for item in all_inputs(self.spec.inputs) if item.type == "choice"}
        self.ask(symbol=CodeField(label=_("Symbol"), initial=symbol))
        self.ask_words("label", _("Name"))
        hint = _("Or take it from a parameter or a table, under “More settings”.")
        self.ask(
            value=DecimalField(label=_("Value"), required=False, help_text=hint),
            unit=line(_("Unit")),
            citation=line(_("Citation")),
        )
        self.ask(
            rarely=True,
            parameter=one_of(_("Parameter"), parameters),
            table=one_of(_("Table of factors"), tables),
            row=CodeField(label=_("Code of the row"), required=False),
            row_of=one_of(_("Or the row chosen in"), choices),
            column=CodeField(label=_("Code of the column"), required=False),
            column_of=one_of(_("Or the column chosen in"), choices),
        )
        self.ask_words("missing", _("Message if the table has no figure"), rows=2, rarely=True)

    def piece(self) -> tuple[str, FactorSpec]:
        if (symbol := self.cleaned_data["symbol"]) in dict(self.others):
            raise EditionError([Problem(("symbol",), SYMBOL_TAKEN)])
        return symbol, self.written(FactorSpec)


class StepForm(PieceForm):
    def build(self) -> None:
        self.ask_words("label", _("Name of the result"))
        hint = _("Later steps and the checks call the result by this. CO_2 is shown as CO₂.")
        counted = _("Leave it blank for a step on the way. An emission must be in tonnes.")
        self.ask(
            symbol=CodeField(label=_("Symbol"), help_text=hint),
            formula=FormulaField(label=_("Formula"), help_text=_("What stands to the right of the equals sign.")),
            unit=line(_("Unit")),
            emits=one_of(_("The result is an emission of"), emissions(self.edition, self.spec), counted),
            equation=line(_("Number of the equation"), _("As in the regulation, such as 18-1.")),
        )
        self.ask_position()
        self.ask_for_each(_("For a result on each row. To add rows up, write sum( ) in the formula instead."))
        share = getattr(self.item, "biomass", False)
        self.ask(
            rarely=True,
            citation=line(_("Citation, if it is not the method’s")),
            when=FormulaField(label=_("Do it only when"), required=False),
            biomass=FormulaField(
                label=_("Share of its CO₂ from biomass"), required=False, initial="1" if share is True else share or ""
            ),
            where=MeaningsField(
                label=_("Symbols that stand for another name"),
                required=False,
                max_length=2000,
                help_text=_("One to a line, such as FE = carbonate.co2. The filer then sees the short symbol."),
            ),
            process=tick(_("It comes from the process, and not from the fuel")),
            negative_rows=tick(_("Point out a row that gives less than zero")),
        )

    def piece(self) -> StepSpec:
        share = self.cleaned_data["biomass"]
        formula = right_side(self.cleaned_data["formula"], self.cleaned_data["symbol"])
        step: StepSpec = self.written(StepSpec, formula=formula, biomass=share == "1" or share)
        return step


class CheckForm(PieceForm):
    def build(self) -> None:
        severity = forms.ChoiceField(label=_("It is then"), choices=list(SEVERITIES.items()), widget=forms.RadioSelect)
        self.ask(
            when=FormulaField(label=_("Something is wrong when"), help_text=_("A test, such as P > 0.1 * L.")),
            severity=severity,
        )
        hint = _("Say what to do. A symbol in braces, such as {L}, is replaced by its value.")
        self.ask_words("message", _("Message"), hint, rows=3, required=True)
        self.ask_for_each(_("To check each row on its own."))
        inputs = {item.name: item.label for item in all_inputs(self.spec.inputs)}
        self.ask(field=one_of(_("Input at which it is shown"), inputs), citation=line(_("Citation")))
        self.ask(
            rarely=True,
            code=new_code(_("Programs know the finding by this. If you leave it blank, one is made.")),
            if_verified=tick(_("Only for an emitter that must be verified")),
        )

    def piece(self) -> CheckSpec:
        code = self.cleaned_data["code"] or code_from(self.cleaned_data["message_en"])
        check: CheckSpec = self.written(CheckSpec, code=code)
        return check


class ReportedForm(PieceForm):
    def build(self) -> None:
        self.ask_words("label", _("Name"))
        self.ask(
            formula=FormulaField(label=_("Formula")),
            unit=line(_("Unit")),
            citation=line(_("Section that asks for it"), required=True),
        )
        self.ask_position()
        self.ask_for_each(_("For a figure on each row."))
        self.ask(rarely=True, when=FormulaField(label=_("Report it only when"), required=False))

    def piece(self) -> ReportedSpec:
        item: ReportedSpec = self.written(ReportedSpec)
        return item
