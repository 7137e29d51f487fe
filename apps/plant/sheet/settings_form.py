"""The few choices of a fuel that the sheet asks for."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.plant.sheet.sheet import Member
from apps.protocols.engine import Choice, Day, Number
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.fields import Field
from apps.support.method_forms.scopes import NO_OPTIONS, settled
from apps.support.method_forms.templatetags.results import unit

ABOUT_USES = Text(
    "It picks the row of the factor tables. For a plant, industrial use and manufacturing give the same figures.",
    "Il détermine la ligne des tableaux de facteurs. Pour une usine, usages industriels et secteur manufacturier "
    "donnent les mêmes résultats.",
)


class SettingsForm(forms.Form):
    """It only draws them. They are read with the rest of the sheet, and the calculation judges them."""

    def __init__(self, member: Member, values: Mapping[str, str]) -> None:
        super().__init__(prefix=member.id)
        self.scope = member.part.scope
        for setting in member.part.settings():
            text = values.get(self.add_prefix(setting.name), member.part.typed.settings[setting.name])
            field = self.fields[setting.name] = self._field(setting, text)
            field.label, field.initial = str(setting.label), text
            hint: Text | None = settled(setting.help, self.scope, None)
            field.help_text = str(ABOUT_USES if setting.name == "use" else hint or "")
            field.widget.attrs["data-unkept"] = True
        self.lacking = [
            setting.name
            for setting in member.part.settings()
            if member.part.typed.settings[setting.name] in ("", UNANSWERED) and setting.default is None
        ]

    def _field(self, setting: Field[Any], text: str) -> forms.Field:
        if isinstance(setting, Choice):
            offered: Mapping[str, Text] = settled(setting.options_in, self.scope, NO_OPTIONS)
            options = {key: str(label) for key, label in offered.items() if key != UNANSWERED}
            blank = UNANSWERED if UNANSWERED in offered else ""
            default = options.get(setting.default) if isinstance(setting.default, str) else None
            options = {blank: _("%(value)s (default)") % {"value": default} if default else _("Choose…")} | options
            return forms.ChoiceField(
                choices=list((options | {text or blank: options.get(text or blank, text)}).items())
            )
        field = forms.CharField()
        if isinstance(setting, Day):
            field.widget.attrs |= {"placeholder": _("YYYY-MM-DD"), "class": "entry-day"}
        elif isinstance(setting, Number):
            field.widget.attrs["inputmode"] = "decimal"
            field.unit = unit(settled(setting.unit, self.scope, ""))  # type: ignore[attr-defined]
        return field
