"""The unit that would make doubtful values ordinary, for the filer to accept. The lists are the product's own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.common.reading_numbers import read_amount, with_unit
from apps.common.text import Text, TextError
from apps.protocols.engine.entry_fields import FormNumber
from apps.protocols.engine.fields import Number, Range
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.results import Finding, Proposal
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.calculator import VERY_LARGE
from apps.protocols.methods.qc1.fuel_inputs import usual_heat_values
from apps.protocols.values import Value
from apps.support.method_forms.cells import as_text
from apps.support.method_forms.posted import entry_in, rows_in
from apps.support.method_forms.scopes import scope_of, settled

MOST_OFFERED, MOST_ROWS = 2, 400
# An ordinary value goes with doubtful ones of about its size, as a summer month goes with the winter's.
SAME_SIZE = 30
_DOUBTS = {"implausible_value", "value_in_doubt", "heat_value_doubtful", "invalid_input"}
_TOO_LARGE = VERY_LARGE.en.partition("{")[0]
# By a field's own unit, those in which its values are often known.
_MISTAKEN_FOR = {
    "": ("%",),
    "kg/kg": ("%",),
    "t/t": ("%", "kg/t"),
    "kL": ("L",),
    "t": ("kg",),
    "kg": ("g",),
    "GJ": ("MJ",),
    "MWh": ("kWh",),
    "MW": ("kW",),
    "h": ("min",),
    "GJ/m³": ("MJ/m³", "kJ/m³", "Btu/ft³", "kWh/m³"),
    "MJ/m³": ("GJ/m³", "kJ/m³", "Btu/ft³", "kWh/m³"),
    "GJ/kL": ("kJ/L", "GJ/L", "kWh/L", "Btu/US gal"),
    "GJ/t": ("kJ/kg", "Btu/lb", "GJ/kg", "kcal/kg"),
    "t/kL": ("%", "kg/kL"),
    "kg/L": ("kg/m³",),
    "kg/m³": ("mg/L", "kg/L"),
    "g/L": ("mg/L",),
    "kg/GJ": ("g/GJ", "t/GJ"),
    "t/GJ": ("kg/GJ",),
    "kg/t": ("g/t", "t/t"),
    "kPa": ("Pa", "bar", "psi"),
}
READ_ONE = Text("{label}: read it as {example}", "{label} : lire {example}")
READ_MANY = Text(
    "{label}: read these {count} values in {unit}, as in {example}",
    "{label} : lire ces {count} valeurs en {unit}, par exemple {example}",
)


class UnitProposal(Proposal, kw_only=True):
    """`value` is the whole of the input `field`, with the unit written after the numbers concerned."""

    field: str
    value: Any

    def applied_to(self, inputs: dict[str, Any]) -> dict[str, Any]:
        return inputs | {self.field: self.value}


@dataclass(frozen=True)
class _Amount:
    position: int
    number: Decimal
    unit: str
    field: Number
    scope: Scope

    def fits(self, unit: str) -> bool:
        try:
            value = self.field.read(with_unit(self.number, unit), self.scope)
        except (TextError, LookupError):
            return False
        usual: Range | None = settled(self.field.plausible, self.scope, None)
        if usual is None and isinstance(self.field, FormNumber) and self.field.name == "heat_value":
            # Its method checks it, since a bill may imply it.
            usual = usual_heat_values(self.scope)
        if isinstance(value, Value) and value.unit:
            usual = (self.field.plausible_in_other_units or {}).get(value.unit)
        return not usual or usual[0] <= value <= usual[1]


def likely_units(
    kind: type[Inputs], inputs: Mapping[str, Any], findings: Sequence[Finding], outer: Scope
) -> list[Proposal]:
    """For each input or column that a finding doubts. A table that is a file has its units settled in its preview."""
    doubted = {(each.field, each.column): each.code for each in findings if each.field and each.code in _DOUBTS}
    is_too_large = any(each.message.en.startswith(_TOO_LARGE) for each in findings)
    if not (doubted or is_too_large):
        return []
    scope = scope_of(kind, inputs, outer)
    offers = [
        offer for (name, column), code in doubted.items() for offer in _offers(kind, inputs, name, column, code, scope)
    ]
    if is_too_large and not offers:
        # The tonnes are doubted and no one value is, as when all the litres were taken for kilolitres.
        for name in inputs:
            column = "quantity" if isinstance(kind.fields().get(name), Table) else None
            if column or name == "quantity":
                offers += _offers(kind, inputs, name, column, "implausible_value", scope, as_a_whole=True)
    return list(offers)


def _offers(
    kind: type[Inputs],
    inputs: Mapping[str, Any],
    name: str,
    column: str | None,
    code: str,
    scope: Scope,
    *,
    as_a_whole: bool = False,
) -> Iterator[UnitProposal]:
    holder, stored = kind.fields().get(name), inputs.get(name)
    if isinstance(holder, Table):
        members, entries = holder.row, [row or {} for row in rows_in(stored) or []]
    elif isinstance(holder, Group):
        members, entries = holder.members, [entry_in(stored)]
    else:
        members, entries, column = kind, [dict(inputs)], name
    field = members.fields().get(column or "")
    if not isinstance(field, Number) or len(entries) > MOST_ROWS:
        return
    amounts = list(_amounts(field, members, entries, scope))
    own = settled(field.unit, amounts[0].scope, "") if amounts else ""
    doubtful = [each for each in amounts if (each.unit in ("", own) if as_a_whole else not each.fits(each.unit))]
    others = (*[own] * (not as_a_whole), *_MISTAKEN_FOR.get(own, ()))
    units = [unit for unit in others if doubtful and all(amount.fits(unit) for amount in doubtful)]
    for unit in units[:MOST_OFFERED]:
        concerned, mended = _concerned(amounts, doubtful, unit), list(entries)
        for amount in concerned:
            mended[amount.position] = entries[amount.position] | {field.name: with_unit(amount.number, unit)}
        example = Text.join([doubtful[0].number, *[unit_text(unit)] * bool(unit)], "\N{NO-BREAK SPACE}")
        words = {"label": field.label, "count": len(concerned), "unit": unit_text(unit or "fraction")}
        yield UnitProposal(
            code=code,
            answer=f"unit:{name}:{field.name}:{unit}",
            label=(READ_ONE if len(concerned) == 1 else READ_MANY).format(example=example, **words),
            field=name,
            value=mended if isinstance(holder, Table) else mended[0] if isinstance(holder, Group) else mended[0][name],
        )


def _amounts(field: Number, members: type[Inputs], entries: list[dict[str, Any]], outer: Scope) -> Iterator[_Amount]:
    for position, entry in enumerate(entries):
        try:
            number, unit = read_amount(as_text(entry.get(field.name)))
        except TextError:
            continue
        if number:
            yield _Amount(position, number, unit, field, scope_of(members, entry, outer))


def _concerned(amounts: list[_Amount], doubtful: list[_Amount], unit: str) -> list[_Amount]:
    """A column typed in one wrong unit has some values that pass, and leaving them would hide the mistake."""
    written, least = {amount.unit for amount in doubtful}, min(abs(amount.number) for amount in doubtful)
    alike = [amount for amount in amounts if amount.unit in written and amount.fits(unit)]
    if 2 * len(doubtful) >= len(alike):
        return alike
    return [amount for amount in alike if abs(amount.number) * SAME_SIZE >= least]
