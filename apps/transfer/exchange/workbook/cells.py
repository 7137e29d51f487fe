"""Inputs as cells, and cells as inputs."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeGuard

from apps.common.canonical import canonical_json
from apps.common.numbers import plain
from apps.common.tabular.cells import Stored
from apps.common.text import Text
from apps.protocols.engine.fields import Choice, Day, Field, Flag, Moment, Month, Number
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.reader import is_blank
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import as_text, fields_with_strays
from apps.support.method_forms.scopes import settled

Entry = dict[str, Any]
Cell = str | Decimal | date | None
Convert = Callable[[Field[Any], Any, Scope], Any]

YES_NO = {True: Text("Yes", "Oui"), False: Text("No", "Non")}
LONGEST_CELL = 32_000
_DECIMAL = re.compile(r"-?[0-9]{1,16}(\.[0-9]{1,30})?")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def is_rows(value: Any) -> TypeGuard[list[Entry]]:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def is_file(value: Any) -> bool:
    return isinstance(value, dict) and "file" in value


def meaning(field: Field[Any], raw: Any, scope: Scope) -> Any:
    """What the calculation would read, or None."""
    if isinstance(field, Table | Group) or is_blank(raw):
        return None
    return settled(lambda within: field.read(raw, within), scope, None)


def light_scope(kind: type[Inputs], entry: Entry, outer: Scope) -> Scope:
    """The entry's answers without its tables, which is quick enough to do for every row."""
    values: Entry = {}
    scope = outer.within(values)
    for name, field in kind.fields().items():
        raw = entry.get(name)
        values[name] = None
        if settled(field.applies, scope, True):
            values[name] = settled(field.default_in, scope, None) if is_blank(raw) else meaning(field, raw, scope)
    return scope


def to_cell(field: Field[Any], raw: Any, scope: Scope) -> Cell:
    """A choice is shown by its label. What cannot be read is shown as it was typed."""
    if isinstance(field, Number):
        return Decimal(raw) if _DECIMAL.fullmatch(as_text(raw)) else _printable(raw)
    value = meaning(field, raw, scope)
    if value is None:
        return _printable(raw)
    if isinstance(field, Choice):
        label = _printable(str(field.options_in(scope)[value]))
        return label if meaning(field, label, scope) == value else str(value)
    if isinstance(field, Flag):
        return str(YES_NO[value])
    if isinstance(field, Month):
        return str(MONTHS[value - 1])
    # Spreadsheets know no time zone or period, and disagree about the first months of 1900.
    if type(value) in (date, datetime) and value.year > 1900 and not getattr(value, "tzinfo", None):
        return value
    return _printable(raw)


def from_cell(field: Field[Any], cell: Any, scope: Scope) -> Any:
    """The file format's spelling of a cell. Text that means nothing is kept, for the calculation to point at."""
    text = _printable(cell)
    if text is None:
        return None
    if isinstance(cell, Stored):
        with suppress(ArithmeticError):
            text = plain(Decimal(cell)) if abs(Decimal(cell).adjusted()) < 40 else text
    value = meaning(field, text, scope) if isinstance(field, Choice | Flag | Month | Day | Moment) else None
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, date | str):
        return str(value)
    return text if value is None else value


def converted(kind: type[Inputs], entry: Entry, outer: Scope, convert: Convert) -> Entry:
    """The entry with each single value converted, and without blank values, blank rows and empty tables."""
    scope, values = light_scope(kind, entry, outer), {}
    for name, field in fields_with_strays(kind, entry).items():
        raw: Any = entry.get(name)
        if isinstance(field, Table) and is_rows(raw):
            rows = (converted(field.row, row, scope, convert) for row in raw)
            raw = [row for row in rows if is_filled(field, row)]
        elif isinstance(field, Group) and isinstance(raw, dict):
            raw = converted(field.members, raw, scope, convert)
        elif raw is not None and not is_file(raw):
            raw = convert(field, raw, scope)
        if raw not in (None, [], {}):
            values[name] = raw
    return values


def is_filled(table: Table[Any], row: Entry) -> bool:
    """A monthly table comes with its months written in, and a month alone says nothing."""
    return bool(row.keys() - ({table.dated_by} if table.monthly else set()))


def understood(kind: type[Inputs], cells: Entry, before: Entry, outer: Scope) -> Entry:
    """What the cells say. A value that was left as it was shown keeps its spelling, so that nothing changes."""
    return _keeping(converted(kind, cells, outer, from_cell), converted(kind, before, outer, _there_and_back), before)


def _there_and_back(field: Field[Any], raw: Any, scope: Scope) -> Any:
    cell = to_cell(field, raw, scope)
    if isinstance(cell, Decimal):
        return plain(cell)
    return from_cell(field, cell.isoformat() if isinstance(cell, date) else cell, scope)


def _keeping(new: Any, shown: Any, before: Any) -> Any:
    if new == shown:
        return before
    if isinstance(new, dict) and isinstance(shown, dict) and isinstance(before, dict):
        return {name: _keeping(value, shown.get(name), before.get(name)) for name, value in new.items()}
    if is_rows(new) and is_rows(shown) and is_rows(before) and len(shown) == len(before):
        unchanged = {canonical_json(row): original for row, original in zip(shown, before, strict=True)}
        return [unchanged.get(canonical_json(row), row) for row in new]
    return new


def _printable(raw: Any) -> str | None:
    text = _UNPRINTABLE.sub(" ", re.sub(r"\r\n?", "\n", as_text(raw)))
    return text.strip()[:LONGEST_CELL].strip() or None
