"""Between the inputs as they are stored and as a form holds them, for the fields that it treats otherwise."""

from collections.abc import Callable
from typing import Any

from apps.common.reading_numbers import read_amount, with_unit
from apps.common.text import TextError
from apps.protocols.engine.entry_fields import UNANSWERED, AskedChoice, FormNumber
from apps.protocols.engine.fields import converted, resolve
from apps.protocols.engine.inputs import Inputs, Table
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.posted import rows_in
from apps.support.method_forms.scopes import scope_of, settled

Respell = Callable[[FormNumber, Any, Scope], Any]


def for_form(kind: type[Inputs], entry: dict[str, Any], outer: Scope) -> dict[str, Any]:
    return _rewritten(kind, entry, outer, _in_form_unit)


def for_storage(kind: type[Inputs], entry: dict[str, Any], outer: Scope) -> dict[str, Any]:
    return _rewritten(kind, entry, outer, _with_its_unit)


def _rewritten(kind: type[Inputs], entry: dict[str, Any], outer: Scope, respell: Respell) -> dict[str, Any]:
    if not _is_concerned(kind):
        return entry
    scope, found = scope_of(kind, entry, outer), dict(entry)
    for name, field in kind.fields().items():
        value = entry.get(name)
        if isinstance(field, AskedChoice) and value is None and settled(field.applies, scope, False):
            found[name] = UNANSWERED
        elif isinstance(field, FormNumber) and value is not None:
            found[name] = respell(field, value, scope)
        elif isinstance(field, Table) and (rows := rows_in(value)):
            found[name] = [row and _rewritten(field.row, row, scope, respell) for row in rows]
    return found


def _is_concerned(kind: type[Inputs]) -> bool:
    return any(
        isinstance(field, AskedChoice | FormNumber) or (isinstance(field, Table) and _is_concerned(field.row))
        for field in kind.fields().values()
    )


def _in_form_unit(field: FormNumber, value: Any, scope: Scope) -> Any:
    try:
        (number, unit), own = read_amount(str(value)), resolve(field.unit, scope)
    except TextError:
        return value
    if (usual := field.form_unit(scope)) is None:
        return value
    if not unit and number >= usual.least:
        return with_unit(number, own)
    if unit not in ("", usual.unit):
        return value
    typed = converted(number, unit or own, usual.unit).normalize()
    return format(typed, "f") if typed >= usual.least else value


def _with_its_unit(field: FormNumber, value: Any, scope: Scope) -> Any:
    try:
        number, unit = read_amount(str(value))
    except TextError:
        return value
    usual = field.form_unit(scope)
    return with_unit(number, usual.unit) if usual and not unit and number >= usual.least else value
