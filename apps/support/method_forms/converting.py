"""One method's inputs as another can use them. A value is never kept with another meaning or unit than it had."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from apps.common.reading_numbers import read_amount, with_unit
from apps.common.text import TextError
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.fields import Choice, Day, Field, Flag, Moment, Month, Number, Words
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.registry import Method
from apps.protocols.engine.scope import Scope
from apps.protocols.greenhouse.fuel_methods import BILLS, takes_bills
from apps.support.method_forms.cells import as_text
from apps.support.method_forms.posted import entry_in, rows_in
from apps.support.method_forms.scopes import scope_of, settled, stored

_KINDS = (Table, Group, Number, Choice, Flag, Day, Moment, Month, Words)
# The keys of a table's file that give an answer for each input.
_BY_INPUT = ("columns", "units", "more_columns", "values", "negatives", "running")
_AMOUNTS = ("quantity", "purchases", "sales", "opening_stock", "closing_stock", "density")


@dataclass(frozen=True)
class Converted:
    """`kept` is for the new method. `used` is the part of the old inputs that it comes from."""

    kept: dict[str, Any]
    used: dict[str, Any]


def convert(old: Method | None, new: Method, inputs: Mapping[str, Any], outer: Scope) -> Converted:
    if old is None:
        named = {name: value for name, value in inputs.items() if name in new.inputs.fields()}
        return Converted(named, named)
    given, reshaped = _reshaped(old, new, dict(inputs), outer.year)
    kept = _Converter(old.protocol.number == new.protocol.number).entry(old.inputs, new.inputs, given, outer, outer)
    if "quantity" in reshaped:
        kept |= _sum_for(old, new, given, kept, outer)
    used = _part_of(inputs, kept)
    for name, sources in reshaped.items():
        used |= {source: inputs[source] for source in sources if kept.get(name)}
    return Converted(stored(kept, blank_rows=False), used)


def _reshaped(
    old: Method, new: Method, inputs: dict[str, Any], year: int
) -> tuple[dict[str, Any], dict[str, list[str]]]:
    """A year's fuel as one bill, or the year's bills as their sum. Also gives what each new input was made from."""
    fields, rows = new.inputs.fields(), rows_in(inputs.get(BILLS))
    amounts = {name: inputs[name] for name in _AMOUNTS if name in inputs and name not in fields}
    if takes_bills(old) and takes_bills(new) and amounts and rows == []:
        whole_year = {"start": f"{year}-01-01", "end": f"{year}-12-31"} | amounts
        return inputs | {BILLS: [whole_year]}, {BILLS: list(amounts)}
    takes_only_a_total = BILLS not in fields and "quantity" in fields and old.protocol.number == new.protocol.number
    bills = [row for row in rows or [] if row] if takes_bills(old) and takes_only_a_total else []
    if "quantity" not in inputs and (total := _total(bills, year)):
        return inputs | {"quantity": total}, {"quantity": []}
    return inputs, {}


def _sum_for(old: Method, new: Method, given: dict[str, Any], kept: dict[str, Any], outer: Scope) -> dict[str, Any]:
    """The sum is in the unit of the bills' column."""
    table: Any = old.inputs.fields()[BILLS]
    field, scope = new.inputs.fields()["quantity"], scope_of(new.inputs, kept, outer)
    if not (isinstance(field, Number) and settled(field.applies, scope, True)):
        return {}
    total = _number(table.row.fields()["quantity"], field, given["quantity"], scope_of(old.inputs, given, outer), scope)
    return {} if total is None else {"quantity": total}


def _total(bills: list[dict[str, Any]], year: int) -> str | None:
    """Only of bills in one unit that run from the first day of the year to the last."""
    try:
        spans = sorted([date.fromisoformat(as_text(bill.get(end))) for end in ("start", "end")] for bill in bills)
        amounts = [read_amount(as_text(bill.get("quantity"))) for bill in bills]
    except ValueError:
        return None
    if len({unit for _, unit in amounts}) != 1 or (spans[0][0], spans[-1][1]) != (date(year, 1, 1), date(year, 12, 31)):
        return None
    if any((later[0] - earlier[1]).days > 1 for earlier, later in pairwise(spans)):
        return None
    return with_unit(sum((number for number, _ in amounts), Decimal(0)), amounts[0][1])


@dataclass(frozen=True)
class _Converter:
    """Within one protocol a name means one thing. From one protocol to another, the labels must agree too."""

    is_same_protocol: bool

    def entry(
        self, old: type[Inputs], new: type[Inputs], entry: Mapping[str, Any], old_outer: Scope, new_outer: Scope
    ) -> dict[str, Any]:
        old_scope, kept = scope_of(old, entry, old_outer), dict[str, Any]()
        scope = scope_of(new, kept, new_outer)
        for name, field in new.fields().items():
            former = old.fields().get(name)
            if entry.get(name) is None or former is None or not self.agree(former, field):
                continue
            if not settled(field.applies, scope, True):
                continue
            if (value := self.value(former, field, entry[name], old_scope, scope)) is not None:
                kept[name] = value
                # Units, options and conditions follow from choices.
                scope = scope_of(new, kept, new_outer) if isinstance(field, Choice | Flag) else scope
        return kept

    def agree(self, former: Field[Any], field: Field[Any]) -> bool:
        is_same_kind = any(isinstance(former, kind) and isinstance(field, kind) for kind in _KINDS)
        return is_same_kind and (self.is_same_protocol or not isinstance(field, Number) or former.label == field.label)

    def value(self, former: Any, field: Field[Any], value: Any, old_scope: Scope, scope: Scope) -> Any:
        if isinstance(field, Table):
            if (rows := rows_in(value)) is None:
                return self.file(former, field, entry_in(value), old_scope, scope)
            kept = [self.entry(former.row, field.row, row or {}, old_scope, scope) for row in rows]
            return kept if any(kept) else None
        if isinstance(field, Group):
            return self.entry(former.members, field.members, entry_in(value), old_scope, scope) or None
        if isinstance(field, Number):
            return _number(former, field, value, old_scope, scope)
        is_lost = isinstance(field, Choice) and value != UNANSWERED and not _reads(field, value, scope)
        return None if is_lost else value

    def file(
        self, former: Table[Any], table: Table[Any], reference: dict[str, Any], old_scope: Scope, scope: Scope
    ) -> dict[str, Any] | None:
        old, new = former.row.fields(), table.row.fields()
        shared = {name for name in old.keys() & new.keys() if self.agree(old[name], new[name])}
        numbers = [(old[name], new[name]) for name in shared if isinstance(new[name], Number)]
        if not numbers or shared != old.keys() & new.keys():
            return None
        kept = {
            key: {name: answer for name, answer in value.items() if name in new}
            if key in _BY_INPUT and isinstance(value, dict)
            else value
            for key, value in reference.items()
        }
        # A column with no unit would be read in the new method's.
        for one, other in numbers:
            units = _unit(one, old_scope), _unit(other, scope)
            if all(units) and units[0] != units[1] and other.name not in entry_in(kept.get("units")):
                return None
        return kept


def _number(former: Number, field: Number, value: Any, old_scope: Scope, scope: Scope) -> Any:
    old_unit, new_unit = _unit(former, old_scope), _unit(field, scope)
    try:
        number, unit = read_amount(as_text(value))
    except TextError:
        return value
    if old_unit == new_unit:
        return value
    spelt = with_unit(number, unit or old_unit)
    # With no unit yet, as when the fuel is to be chosen again, the one written after the number will be checked then.
    return (
        spelt
        if (unit or old_unit) and (_reads(field, spelt, scope) or (callable(field.unit) and not new_unit))
        else None
    )


def _unit(field: Any, scope: Scope) -> str:
    return settled(field.unit, scope, "")


def _reads(field: Field[Any], value: Any, scope: Scope) -> bool:
    try:
        field.read(value, scope)
    except (TextError, LookupError):
        return False
    return True


def _part_of(given: Any, kept: Any) -> Any:
    """What was given, less what was not kept."""
    if isinstance(given, dict) and isinstance(kept, dict) and "file" not in given:
        return {name: _part_of(value, kept[name]) for name, value in given.items() if name in kept}
    if isinstance(given, list) and isinstance(kept, list) and len(given) == len(kept):
        return [_part_of(*pair) for pair in zip(given, kept, strict=True)]
    return given
