"""A method's controls, drawn by crispy as Django fields."""

import dataclasses
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import msgspec
from crispy_forms.helper import FormHelper
from crispy_forms.templatetags.crispy_forms_filters import as_crispy_field
from django import forms, template
from django.template.loader import render_to_string
from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from apps.common.text import current_language
from apps.support.method_forms.parts import Control, Part, Rows
from apps.support.method_forms.posted import ACTION
from apps.support.ui.forms import DateInput, FieldWithUnit

register = template.Library()

_WIDGETS: dict[str, tuple[type[forms.Widget], dict[str, Any]]] = {
    "text": (forms.TextInput, {"autocomplete": "off"}),
    "signed": (forms.TextInput, {"autocomplete": "off"}),
    "number": (forms.TextInput, {"autocomplete": "off", "inputmode": "decimal"}),
    "day": (forms.TextInput, {"autocomplete": "off", "placeholder": _("YYYY-MM-DD")}),
    "moment": (forms.TextInput, {"autocomplete": "off", "placeholder": _("YYYY-MM-DD HH:MM")}),
    "date": (DateInput, {"autocomplete": "off"}),
    "area": (forms.Textarea, {"rows": 4}),
    "lines": (forms.Textarea, {"rows": 8, "wrap": "off", "spellcheck": "false"}),
    "box": (forms.CheckboxInput, {"value": "true"}),
    "select": (forms.Select, {}),
    "radios": (forms.RadioSelect, {}),
}

_VALUE = "\0value\0"


class _UnboundForm(forms.Form):
    """It is never given data: the calculation judges the values, and its findings are shown in place of errors."""

    use_required_attribute = False
    helper = FormHelper()
    helper.field_template = "method_forms/form/field.html"
    helper.action = ACTION


class _ControlField(forms.BoundField):
    """Unlike other fields it looks for no kept value, because `InputsForm` was built from those."""

    def __init__(self, control: Control, attributes: dict[str, Any]) -> None:
        kind, usual = _WIDGETS[control.widget]
        classes = f"entry-{control.widget} is-{control.severity}" if control.severity else f"entry-{control.widget}"
        state = {
            "class": classes,
            "data-shapes": control.shapes,
            "aria-invalid": control.severity == "error" and "true",
        }
        widget = kind({name: value for name, value in (usual | state | attributes).items() if value})
        if isinstance(widget, forms.Select | forms.RadioSelect):
            widget.choices = [(key, label or "—") for key, label in control.options if key or kind is forms.Select]
        field = FieldWithUnit(
            label=control.label,
            help_text=control.help,
            required=not control.optional or kind is forms.RadioSelect,
            initial=control.value == "true" if kind is forms.CheckboxInput else control.value,
            widget=widget,
            unit=control.unit,
        )
        self.control = control
        super().__init__(_UnboundForm(), field, control.name)

    @property
    def auto_id(self) -> str:
        return self.control.id

    @property
    def aria_describedby(self) -> str:
        hint, notes = f"{self.auto_id}_helptext", f"{self.auto_id}--notes"
        shown = {hint: self.help_text, notes: self.control.notes or self.control.default}
        return " ".join(element for element, content in shown.items() if content)


@dataclasses.dataclass(frozen=True)
class _Look:
    """All that a part's markup depends on."""

    draw: Callable[[Any], str]
    language: str
    fields: bytes
    part: Part = dataclasses.field(compare=False)


@register.filter
def drawn(part: Part) -> SafeString:
    """Everyone who uses a method sees the same parts but for what they typed, so each is drawn once without that."""
    if isinstance(part, Control):
        return _control(_field, part)
    return SafeString(_once(_with_template, part) if part.is_untouched else _with_template(part))


@register.filter
def as_cell(control: Control) -> SafeString:
    """For a control with no label of its own. Its hint and its default are shown once, for its whole column."""
    return _control(_cell, control)


def _field(control: Control) -> str:
    return as_crispy_field(_ControlField(control, {}))


def _cell(control: Control) -> str:
    name = f"{control.place} ({control.unit})" if control.unit else control.place
    rows = {"rows": 1} if control.widget == "area" else {}
    field = _ControlField(replace(control, help="", default=""), {"aria-label": name, **rows})
    return render_to_string("bootstrap5/control.html", {"field": field})


def _with_template(part: Any) -> str:
    return render_to_string(part.template, {"part": part, "action": ACTION})


def _control(draw: Callable[[Control], str], control: Control) -> SafeString:
    if control.notes:
        return SafeString(draw(control))
    if control.is_untouched:
        return SafeString(_once(draw, control))
    return SafeString(_once(draw, replace(control, value=_VALUE)).replace(_VALUE, escape(control.value)))


def _once(draw: Callable[[Any], str], part: Part) -> str:
    return _markup(_Look(draw, current_language(), msgspec.msgpack.encode(part, enc_hook=repr), part))


@lru_cache(maxsize=2048)
def _markup(look: _Look) -> str:
    return look.draw(look.part)


@register.filter
def as_lines(table: Rows) -> forms.BoundField:
    control = Control(name=f"{table.name}.lines", label=table.label, widget="lines", value=table.text)
    return _ControlField(
        control, {"aria-label": table.label, "aria-describedby": f"{table.id}--order {table.id}--notes"}
    )
