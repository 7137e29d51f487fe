from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.common.numbers import plain
from apps.common.text import Text
from apps.protocols.engine import ZERO
from apps.protocols.engine.fields import Number
from apps.protocols.engine.inputs import Rows
from apps.protocols.engine.units import unit_text
from apps.support.ui.forms import DecimalField, IntegerField
from apps.verification.forms.fields import text_field
from apps.verification.long_tables import Replacement

MOST_REPLACEMENTS = 100


class LoggingForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    note = text_field(
        _("Where your values come from"), _("The values themselves are added for you."), required=False, rows=2
    )
    shared = forms.BooleanField(label=_("Share it with the emitter now"), required=False)


class ReplacementForm(forms.Form):
    column = forms.ChoiceField(label=_("Column"))
    row = IntegerField(label=_("Row"), required=False, min_value=1)
    action = forms.ChoiceField(
        label=_("Operation"), choices=[("replace", _("Replace with")), ("multiply", _("Multiply by"))]
    )
    value = DecimalField(label=_("Value"), max_digits=30)

    def __init__(self, data: QueryDict | None, number: int, columns: list[tuple[str, str]]) -> None:
        prefix = f"replacement-{number}"
        super().__init__(data if _is_filled(data, number) else None, prefix=prefix, use_required_attribute=False)
        self.fields["column"].choices = columns  # type: ignore[attr-defined]

    def replacement(self) -> Replacement:
        values = self.cleaned_data
        table, _dot, column = values["column"].partition(".")
        multiplies = values["action"] == "multiply"
        return Replacement(
            table=table, column=column, row=values["row"], value=plain(values["value"]), multiplies=multiplies
        )


def replacement_forms(data: QueryDict | None, tables: Sequence[Rows[Any]]) -> list[ReplacementForm]:
    """Those that were filled in, and a blank one."""
    columns = [
        (
            f"{rows.table.name}.{name}",
            str(Text.join([rows.table.label, field.label, *filter(None, [unit and unit_text(unit)])], " · ")),
        )
        for rows in tables
        for name, field in rows.table.row.fields().items()
        if isinstance(field, Number) and len(rows)
        for unit in [_unit_of(rows, name)]
        if unit is not None
    ]
    last = max((number for number in range(MOST_REPLACEMENTS) if _is_filled(data, number)), default=-1)
    return [ReplacementForm(data, number, columns) for number in range(min(last + 2, MOST_REPLACEMENTS)) if columns]


def _unit_of(rows: Rows[Any], name: str) -> str | None:
    """That in which a bare number is read. None for a column that the table does not use."""
    at = next((at for at, value in enumerate(rows.column(name)) if value is not None), None)
    return None if at is None else rows.table.row.fields()[name].present(ZERO, rows[at].scope).unit


def _is_filled(data: QueryDict | None, number: int) -> bool:
    return data is not None and any(data.get(f"replacement-{number}-{name}", "").strip() for name in ("row", "value"))
