"""The control that suits a field."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from apps.common.text import Text, TextError, current_language
from apps.protocols.engine.entry_fields import UNANSWERED, AskedChoice, FormNumber
from apps.protocols.engine.fields import Choice, Day, Field, Flag, Moment, Month, Number, Share, Words
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import as_text, shown
from apps.support.method_forms.parts import Control
from apps.support.method_forms.scopes import NO_OPTIONS, Dependencies, is_optional
from apps.support.method_forms.templatetags.results import cell, unit
from apps.support.ui.typing_language import decimal_mark

MOST_RADIOS = 4


def control_for(
    field: Field[Any], name: str, stored: Any, scope: Scope, dependencies: Dependencies, *, in_grid: bool
) -> Control:
    default: Any = dependencies.resolve(field.default_in, scope, None)
    control = Control(
        name=name,
        label=str(field.label),
        help=str(dependencies.resolve(field.help, scope, None) or ""),
        optional=default is None and is_optional(field, scope),
        widget="text",
        value=shown(field, stored, decimal_mark() if current_language() == "fr" else None),
    )
    if isinstance(field, Number):
        # A phone's keypad for decimals has no minus sign.
        control.widget = "number" if field.minimum is not None and field.minimum >= 0 else "signed"
        control.unit = _("0 to 1") if isinstance(field, Share) else unit(dependencies.resolve(field.unit, scope, ""))
        if isinstance(field, FormNumber):
            control.unit = unit(dependencies.resolve(field.typed_in, scope, ""))
        control.optional &= not field.sampled
        control.default = "" if default is None else cell(Decimal(default))
    elif isinstance(field, Choice | Flag | Month):
        _offer(control, field, _options(field, scope, dependencies), _key(field, stored, scope), as_text(default))
        # Radios cannot be cleared, and a spare row must be able to go back to blank.
        if control.widget == "radios" and any(part.isdigit() for part in name.split(".")):
            control.widget = "select"
    else:
        control.widget, control.default = _text_widget(field, stored, scope, in_grid), str(default or "")
    return control


def _options(field: Field[Any], scope: Scope, dependencies: Dependencies) -> dict[str, str]:
    if isinstance(field, Choice):
        offered: Mapping[str, Text] = dependencies.resolve(field.options_in, scope, NO_OPTIONS)
        return {key: str(label) for key, label in offered.items()}
    if isinstance(field, Flag):
        return {"true": _("Yes"), "false": _("No")}
    return {str(number): str(month) for number, month in enumerate(MONTHS, 1)}


def _key(field: Field[Any], stored: Any, scope: Scope) -> str:
    """The option that a stored value means, however a file spelt it."""
    try:
        return "" if stored is None else as_text(field.read(stored, scope))
    except TextError:
        return as_text(stored)


def _offer(control: Control, field: Field[Any], options: dict[str, str], chosen: str, default: str) -> None:
    control.value = chosen
    if isinstance(field, Flag) and default == "false" and chosen in ("", *options):
        control.widget = "box"
        return
    if isinstance(field, AskedChoice):
        del options[UNANSWERED]
        control.value = chosen = "" if chosen == UNANSWERED else chosen
    if chosen and chosen not in options:
        options[chosen] = _("%(value)s (not offered)") % {"value": chosen}
    if not default and (field.required is True or isinstance(field, AskedChoice)) and 0 < len(options) <= MOST_RADIOS:
        control.widget = "radios"
    else:
        control.widget = "select"
    blank = _("%(value)s (default)") % {"value": options[default]} if default in options else ""
    control.options = [
        ("", blank),
        *((key, label) for key, label in options.items() if key != default or key == chosen),
    ]


def _text_widget(field: Field[Any], stored: Any, scope: Scope, in_grid: bool) -> str:
    text = as_text(stored)
    if isinstance(field, Day):
        # A date picker would drop what it cannot read.
        readable = not text or (re.fullmatch(r"\d{4}-\d\d-\d\d", text) and _is_valid(field, text, scope))
        return "date" if readable and not in_grid else "day"
    if isinstance(field, Moment):
        return "moment"
    return "area" if (isinstance(field, Words) and field.long) or "\n" in text else "text"


def _is_valid(field: Field[Any], text: str, scope: Scope) -> bool:
    try:
        field.read(text, scope)
    except TextError:
        return False
    return True
