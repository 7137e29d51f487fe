"""A form whose fields are the keys of one entry of the law: a fuel, a method's step, a row of eligibility."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import msgspec
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.text import Text
from apps.ministry.review.editions.codes import LONGEST_CODE
from apps.ministry.review.editions.forms.base import PartForm, words_field
from apps.protocols.editions.checks import LONGEST_TEXT
from apps.protocols.engine.edition import Edition
from apps.protocols.formulas import FormulaError, parse, symbol_key

_AS_TYPED = {"spellcheck": "false", "autocapitalize": "none", "autocomplete": "off"}
# Braces hold a subscript, whose commas part nothing.
_DECIMAL_COMMA = re.compile(r"(?<![\w.])\d+,\d+(?![^{}]*\})")


class FormulaField(forms.CharField):
    """A mistake in it can be saved, and is shown until it is mended."""

    def __init__(self, **options: Any) -> None:
        widget = forms.Textarea(
            {"rows": 3 if options.get("required", True) else 1, "class": "font-monospace", **_AS_TYPED}
        )
        super().__init__(max_length=4 * LONGEST_TEXT, widget=widget, **options)

    def to_python(self, value: Any) -> str:
        return " ".join(str(value or "").split())

    def validate(self, value: Any) -> None:
        super().validate(value)
        # Otherwise `min(P, 0,1 * L)` would be the least of three numbers.
        if found := _DECIMAL_COMMA.search(value):
            words = _("In “%(text)s”, write decimals with a point. If these are two numbers, put a space between them.")
            raise forms.ValidationError(words % {"text": found[0]})


class CodeField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("max_length", LONGEST_CODE)
        super().__init__(widget=forms.TextInput(_AS_TYPED), **options)


class ListField(forms.CharField):
    """Words with semicolons or commas between them."""

    def clean(self, value: Any) -> list[str]:
        return [word.strip() for word in re.split("[;,]", super().clean(value)) if word.strip()]

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value


def right_side(formula: str, symbol: str) -> str:
    """People copy an equation whole, with its result and its equals sign."""
    left, _sign, right = formula.partition("=")
    return right.strip() if right.strip() and symbol_key(left.strip()) == symbol_key(symbol) else formula


def new_code(hint: str = "") -> CodeField:
    usual = _("Its name in declaration files. If you leave it blank, it is made from the English name.")
    return CodeField(label=_("Code"), required=False, help_text=hint or usual)


def line(label: Any, hint: Any = "", *, required: bool = False) -> forms.CharField:
    return forms.CharField(label=label, help_text=hint, required=required, max_length=300)


def tick(label: Any, hint: Any = "") -> forms.BooleanField:
    return forms.BooleanField(label=label, help_text=hint, required=False)


def one_of(label: Any, options: Mapping[str, Any], hint: Any = "", *, required: bool = False) -> forms.ChoiceField:
    choices = [("", "—"), *((key, str(words)) for key, words in options.items())]
    return forms.ChoiceField(label=label, help_text=hint, required=required, choices=choices)


def some_of(label: Any, options: Mapping[str, Any], hint: Any = "", *, required: bool = False) -> forms.ChoiceField:
    choices = [(key, str(words)) for key, words in options.items()]
    return forms.MultipleChoiceField(
        label=label, help_text=hint, required=required, choices=choices, widget=forms.CheckboxSelectMultiple
    )


@dataclass(frozen=True)
class Mathematics:
    latex: str = ""
    mistake: Text | None = None


def mathematics(formula: str) -> Mathematics:
    try:
        return Mathematics(parse(formula).latex)
    except FormulaError as error:
        return Mathematics(mistake=error.message)


class EntryForm(PartForm):
    """A subclass `ask`s for each key in `build`. Keys that it does not ask for keep their value."""

    def __init__(self, data: Any, edition: Edition, item: Any) -> None:
        """`item` is None for a new one."""
        self.edition, self.item = edition, item
        self.rare: set[str] = set()
        self._worded: list[str] = []
        super().__init__(data, edition)
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def ask(self, *, rarely: bool = False, **fields: forms.Field) -> None:
        for key, field in fields.items():
            if field.initial is None:
                field.initial = getattr(self.item, key, None)
            if isinstance(field, forms.ChoiceField):
                _offer_present_value(field)
            self.fields[key] = field
        self.rare |= fields.keys() if rarely else set()

    def ask_words(
        self, key: str, label: Any, hint: Any = "", *, rows: int = 0, required: bool = False, rarely: bool = False
    ) -> None:
        present = self.item if isinstance(self.item, Text) else getattr(self.item, key, None)
        self._worded.append(key)
        for language, title in (("fr", gettext("%(label)s, in French")), ("en", gettext("%(label)s, in English"))):
            field = words_field(title % {"label": label}, language, rows=rows, required=required)
            field.initial, field.help_text = present and present.in_language(language), hint if language == "fr" else ""
            self.ask(rarely=rarely, **{f"{key}_{language}": field})

    def clean(self) -> dict[str, Any]:
        for key in self._worded:
            typed = {name: self.cleaned_data.get(name) for name in (f"{key}_fr", f"{key}_en")}
            for name, words in typed.items():
                if words == "" and any(typed.values()):
                    self.add_error(name, _("Give it in both languages."))
        return self.cleaned_data

    def written(self, kind: Any, **others: Any) -> Any:
        """The entry as typed. A key left blank takes its default."""
        words = {key: self.text(key) if self.cleaned_data[f"{key}_fr"] else None for key in self._worded}
        typed = {key: value for key, value in (self.cleaned_data | words).items() if key in kind.__struct_fields__}
        kept = msgspec.structs.asdict(self.item) if self.item else {}
        return kind(**{key: value for key, value in (kept | typed | others).items() if value not in (None, "")})

    def usual_fields(self) -> list[tuple[forms.BoundField, Mathematics | None]]:
        return self._shown(name for name in self.fields if name not in self.rare)

    def rare_fields(self) -> list[tuple[forms.BoundField, Mathematics | None]]:
        return self._shown(name for name in self.fields if name in self.rare)

    def shows_rare(self) -> bool:
        return any(self[name].errors or self[name].value() for name in self.rare)

    def located(self, key: str, message: Text) -> str:
        """A stored entry's mistake, under the name of its field."""
        label = self.fields[key].label if key in self.fields and key != "formula" else None
        return gettext("%(label)s: %(error)s") % {"label": label, "error": message} if label else str(message)

    def show_without_saving(self) -> None:
        """Fields that are still blank are no fault yet."""
        for name in [name for name in self.errors if self.has_error(name, "required")]:
            del self.errors[name]

    def _shown(self, names: Iterable[str]) -> list[tuple[forms.BoundField, Mathematics | None]]:
        def shown(field: forms.BoundField) -> Mathematics | None:
            is_formula = isinstance(field.field, FormulaField) and not field.errors
            return mathematics(field.value()) if is_formula and (field.value() or "").strip() else None

        return [(self[name], shown(self[name])) for name in names]


def _offer_present_value(field: forms.ChoiceField) -> None:
    """A file may have set what no option says, and saving must not drop it."""
    present = field.initial if isinstance(field.initial, list) else [field.initial]
    unlisted = [(value, value) for value in present if value and not field.valid_value(value)]
    field.choices = [*field.choices, *unlisted]  # type: ignore[misc]
