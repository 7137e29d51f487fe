"""The form for one input of a method. Its fields depend on the kind of input."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.numbers import plain
from apps.common.reading_numbers import read_number
from apps.common.text import Text, TextError
from apps.ministry.review.editions.codes import code_from
from apps.ministry.review.editions.forms.entry import (
    CodeField,
    FormulaField,
    ListField,
    line,
    new_code,
    one_of,
    some_of,
    tick,
)
from apps.ministry.review.editions.forms.methods import PieceForm
from apps.ministry.review.editions.pieces import Place
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import InputSpec
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.methods.shared.sampling import EACH_DELIVERY, FREQUENCIES
from apps.support.ui.forms import DecimalField
from apps.support.ui.typing_language import decimal_mark

KINDS = {
    "number": gettext_lazy("A number, with its unit"),
    "share": gettext_lazy("A share, from 0 to 100 %"),
    "choice": gettext_lazy("A choice, from a table or a list"),
    "table": gettext_lazy("A table, with a row for each month, material or unit"),
    "flag": gettext_lazy("A box to tick"),
    "words": gettext_lazy("Some text"),
    "month": gettext_lazy("A month"),
    "year": gettext_lazy("A year"),
    "day": gettext_lazy("A date"),
    "moment": gettext_lazy("A date and time"),
    "gas": gettext_lazy("A gas of Schedule A.1"),
    "fuel": gettext_lazy("A fuel, with its use"),
    "group": gettext_lazy("A group of inputs"),
    "protocol": gettext_lazy("A protocol’s number"),
    "category": gettext_lazy("A kind of source"),
}
NAME_TAKEN = Text("Another input has this code.", "Une autre donnée a ce code.")


class KindForm(forms.Form):
    def __init__(self, data: Any, *, is_column: bool) -> None:
        super().__init__(data)
        kinds = [(kind, words) for kind, words in KINDS.items() if not (is_column and kind in ("table", "group"))]
        label = _("What does the filer give?")
        self.fields["kind"] = forms.ChoiceField(label=label, choices=kinds, widget=forms.RadioSelect)


class OptionsField(forms.CharField):
    widget = forms.Textarea({"rows": 4})

    def clean(self, value: Any) -> dict[str, Text]:
        options = {}
        for number, typed in enumerate(super().clean(value).splitlines(), 1):
            cells = [cell.strip() for cell in re.split("[;\t]", typed)]
            if not any(cells):
                continue
            if len(cells) not in (2, 3) or not all(cells):
                words = _("Line %(number)s needs the French words, a semicolon, then the English words.")
                raise forms.ValidationError(words % {"number": number})
            if (code := cells[2] if cells[2:] else code_from(cells[1])) in options:
                raise forms.ValidationError(_("Line %(number)s repeats an earlier one.") % {"number": number})
            options[code] = Text(cells[1], cells[0])
        return options

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return "\n".join(f"{words.fr}; {words.en}; {code}" for code, words in value.items())


class InputForm(PieceForm):
    def __init__(self, data: Any, edition: Edition, key: str, place: Place, *, is_new: bool, kind: str = "") -> None:
        self.kind = kind
        super().__init__(data, edition, key, place, is_new=is_new)

    def build(self) -> None:
        self.kind = self.item.type if self.item else self.kind
        self.ask_words("label", _("Name"), required=True)
        if self.kind != "fuel":
            hint = _("Formulas and declaration files call it by this. If you leave it blank, one is made.")
            self.ask(name=new_code(hint))
        getattr(self, f"_ask_for_{self.kind}", lambda: None)()
        self.ask(optional=tick(_("The filer may leave it blank")))
        self.ask_position()
        self.ask_words("help", _("Hint"), rows=2, rarely=True)
        self.ask_words("section", _("Heading that it is folded under"), rarely=True)
        self.ask(
            rarely=True,
            when=FormulaField(label=_("Ask it only when"), required=False, help_text=_("A test on earlier inputs.")),
            required_when=FormulaField(label=_("Require it only when"), required=False),
            expected=line(_("Section that asks for it"), _("If it is left blank, a warning cites this.")),
            aliases=ListField(label=_("Other headers that a file may give it"), required=False),
        )

    def _ask_for_year(self) -> None:
        self._ask_for_symbol()

    def _ask_for_symbol(self) -> None:
        self.ask(symbol=CodeField(label=_("Symbol"), required=False, help_text=_("As in the equation: Q, TC_i.")))

    def _ask_for_number(self) -> None:
        self._ask_for_symbol()
        if self.kind == "number":
            hint = _("As in the equation: t, kL, kg/t. Filers may type another, which is converted.")
            self.ask(unit=line(_("Unit"), hint))
        else:
            hint = _("Otherwise formulas take it as a fraction, from 0 to 1.")
            self.ask(percent=tick(_("The equation takes it as a percentage"), hint))
        self.ask(default=line(_("Value if left blank"), _("A number, or the code of one of the edition’s parameters.")))
        low, high = getattr(self.item, "plausible", None) or (None, None)
        frequencies = {key: often.label for key, often in FREQUENCIES.items()} | {EACH_DELIVERY: _("at each delivery")}
        self.ask(
            rarely=True,
            otherwise=FormulaField(label=_("Formula used if it is left blank"), required=False),
            factor=tick(_("It is listed among the factors used")),
            with_source=tick(_("The filer must say where the figure comes from")),
            minimum=DecimalField(label=_("Least value allowed"), required=False),
            maximum=line(_("Greatest value allowed"), _("A number, the code of an earlier number, or hours_in_year.")),
            plausible_low=DecimalField(label=_("Warn below"), required=False, initial=low),
            plausible_high=DecimalField(label=_("Warn above"), required=False, initial=high),
            positive=tick(_("It cannot be zero")),
            signed=tick(_("It can be negative")),
            whole=tick(_("It is a whole number")),
            of=line(_("Substance that it measures"), _("Such as C or CO2. A unit that names another is refused.")),
            by=one_of(_("Basis of a share"), {"mass": _("By mass"), "volume": _("By volume")}),
            moisture=one_of(_("Wet or dry"), {"wet": _("Wet"), "dry": _("Dry")}),
            gas_temperature=DecimalField(label=_("Temperature of a volume of gas"), unit="°C", required=False),
        )
        if self.among.ranks:
            hint = _("In a dated table, a missing analysis is then replaced by the regulation’s rule.")
            self.ask(rarely=True, sampled=one_of(_("It must be analysed"), frequencies, hint))

    _ask_for_share = _ask_for_number

    def _ask_for_choice(self) -> None:
        tables = {key: f"{key} · {table.title}" for key, table in self.edition.all_tables().items()}
        hint = _("If there is no table. One to a line: the French words, a semicolon, then the English words.")
        self.ask(
            table=one_of(_("Table whose rows are the choices"), tables),
            options=OptionsField(label=_("List of choices"), required=False, help_text=hint, max_length=20_000),
        )
        self.ask(
            rarely=True,
            only=ListField(label=_("Codes of the only rows offered"), required=False),
            default=line(_("Code of the choice made if it is left blank")),
        )

    def _ask_for_table(self) -> None:
        if not (columns := getattr(self.item, "inputs", [])):
            return

        def labels(*kinds: str) -> dict[str, Text]:
            return {column.name: column.label for column in columns if not kinds or column.type in kinds}

        hint = _("A month makes a grid of twelve months, which must all be given.")
        self.ask(
            dated_by=one_of(_("Column that dates a row"), labels("month", "day", "moment"), hint),
            unique=some_of(_("Columns on which no two rows may agree"), labels()),
            idle_if_zero=some_of(_("A row needs nothing else if these are zero"), labels("number", "share")),
        )
        self.ask(rarely=True, citation=line(_("Section on its sampling")), long=tick(_("It usually comes as a file")))

    def _ask_for_gas(self) -> None:
        gases = {key: row.label for key, row in self.edition.rows(SCHEDULE).items()}
        self.ask(only=some_of(_("Offer only these"), gases))

    def _ask_for_fuel(self) -> None:
        fuels = {key: fuel.label for key, fuel in self.edition.all_fuels().items()}
        hint = _("Give that input the unit {fuel}, which stands for the fuel’s own.")
        self.ask(quantity=CodeField(label=_("Symbol of the quantity burnt"), help_text=hint))
        self.ask(rarely=True, only=some_of(_("Offer only these"), fuels))

    def _ask_for_words(self) -> None:
        self.ask(long=tick(_("It takes several lines")))

    def clean_default(self) -> str:
        typed: str = self.cleaned_data["default"]
        return typed if self.kind == "choice" or not typed or typed in self.edition.parameters else _spelt(typed)

    def clean_maximum(self) -> str:
        typed: str = self.cleaned_data["maximum"]
        return _spelt(typed) if re.fullmatch(r"[\d\s.,]+", typed) else typed

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        if (typed.get("plausible_low") is None) != (typed.get("plausible_high") is None):
            self.add_error("plausible_high", _("Give both limits, or neither."))
        return typed

    def piece(self) -> InputSpec:
        typed = self.cleaned_data
        name = typed.get("name", "fuel") or code_from(typed["label_en"])
        if any(other.name == name for other in self.others):
            raise EditionError([Problem(("name",), NAME_TAKEN)])
        more: dict[str, Any] = {"name": name, "type": self.kind}
        if "plausible_low" in typed:
            limits = typed["plausible_low"], typed["plausible_high"]
            more["plausible"] = None if None in limits else limits
        if set(typed.get("unique", [])) == set(getattr(self.item, "unique", [])) and self.item:
            # Their order tells the month from the stream, and the boxes have none.
            more["unique"] = self.item.unique
        spec: InputSpec = self.written(InputSpec, **more)
        return spec


def _spelt(number: str) -> str:
    """As an edition file has it."""
    try:
        return plain(read_number(number, decimal_mark()))
    except TextError as error:
        raise forms.ValidationError(str(error.message)) from error
