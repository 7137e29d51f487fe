"""The inputs of a method in Python, as data. Their conditions are code, and cannot follow."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from apps.common.numbers import plain
from apps.common.text import Text
from apps.protocols.data_methods.inputs import FUEL_UNIT
from apps.protocols.engine import Choice, Day, Flag, Group, Inputs, Moment, Month, Number, Scope, Share, Table, Words
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import Field
from apps.protocols.engine.law import FUEL_UNITS, InputSpec, InputType
from apps.protocols.formulas import is_symbol, symbol_key
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice
from apps.protocols.methods.qc1.fuels import fuels_in

_PLAIN: dict[type, InputType] = {Flag: "flag", Words: "words", Day: "day", Moment: "moment", Month: "month"}
_BROUGHT_BY_FUEL = ("fuel_name", "use")


def redrafted_inputs(
    kind: type[Inputs], edition: Edition, symbols: Mapping[str, str]
) -> tuple[list[InputSpec], list[Text]]:
    """Those that are always asked for or that stand in the equations, then the names of the others.

    `symbols` are those of the equations, by key.
    """
    reader = _Redrafter(edition, symbols)
    return reader.inputs(kind, None), reader.left_out


class _Redrafter:
    def __init__(self, edition: Edition, symbols: Mapping[str, str]) -> None:
        self.edition, self.symbols = edition, symbols
        self.scope = Scope(edition, edition.first_year, {})
        self.left_out: list[Text] = []
        self.has_fuel = False

    def inputs(self, kind: type[Inputs], owner: Field[Any] | None) -> list[InputSpec]:
        kept: list[InputSpec] = []
        for field in kind.fields().values():
            if field.name in _BROUGHT_BY_FUEL and any(item.type == "fuel" for item in kept):
                continue
            if self._is_needed(field, owner) and (keys := self._keys(field, owner)):
                hint = field.help if isinstance(field.help, Text) else None
                optional = field.required is not True or field.when is not None
                kept.append(InputSpec(name=field.name, label=field.label, help=hint, optional=optional, **keys))
            else:
                self.left_out.append(Text.join([owner.label, field.label], " — ") if owner else field.label)
        return kept

    def _is_needed(self, field: Field[Any], owner: Field[Any] | None) -> bool:
        if self._is_in_equations(field) or (isinstance(owner, Table) and field.name == owner.dated_by):
            return True
        is_asked = field.required is not False or field.needed is not False
        is_plain = isinstance(field, Number | Choice | Table) or (field.required is True and field.when is None)
        return is_asked and is_plain and field.default is None and not field.section

    def _is_in_equations(self, field: Field[Any]) -> bool:
        if isinstance(field, Table | Group):
            members = field.row if isinstance(field, Table) else field.members
            return any(map(self._is_in_equations, members.fields().values()))
        return isinstance(field, Number) and symbol_key(field.symbol) in self.symbols

    def _symbol(self, field: Number, owner: Field[Any] | None) -> str:
        """As the equations spell it, which for a column may be with its row's index."""
        key, indexes = symbol_key(field.symbol), ("i", "j", "ij") if isinstance(owner, Table) else ()
        spelt = next(
            (self.symbols[key + index] for index in ("", *indexes) if key + index in self.symbols), field.symbol
        )
        return spelt if key and is_symbol(spelt) else ""

    def _keys(self, field: Field[Any], owner: Field[Any] | None) -> dict[str, Any]:
        """Empty for an input that data cannot describe."""
        if isinstance(field, Number):
            return self._number(field, self._symbol(field, owner))
        if isinstance(field, FuelChoice):
            self.has_fuel = True
            offered = [*field.options_in(self.scope)]
            return {"type": "fuel", "only": [] if len(offered) == len(self.edition.all_fuels()) else offered}
        if isinstance(field, Choice):
            return self._choice(field)
        if isinstance(field, Group):
            return {"type": "group", "inputs": members} if (members := self.inputs(field.members, field)) else {}
        if isinstance(field, Table):
            columns = self.inputs(field.row, field)
            names = {column.name for column in columns}
            keys = {
                key: [*names_] if names.issuperset(names_ := getattr(field, key)) else []
                for key in ("unique", "idle_if_zero")
            }
            return (
                {"type": "table", "inputs": columns, "dated_by": field.dated_by, "long": field.long, **keys}
                if columns
                else {}
            )
        return next(({"type": name} for kind, name in _PLAIN.items() if isinstance(field, kind)), {})

    def _number(self, field: Number, symbol: str) -> dict[str, Any]:
        unit = field.unit if isinstance(field.unit, str) else self._unit_by_fuel(field)
        if unit is None:
            return {}
        is_share = isinstance(field, Share)
        fixed = ("plausible", "of", "per", "by", "moisture", "gas_temperature", "positive", "whole", "factor")
        keys = {key: value for key in fixed if not callable(value := getattr(field, key))}
        default = plain(field.default) if isinstance(field.default, Decimal) else field.default
        return keys | {
            "type": "share" if is_share else "number",
            "symbol": symbol,
            "unit": unit,
            "default": default if isinstance(default, str) else None,
            "signed": field.minimum is None,
            "minimum": field.minimum or None,
            "maximum": plain(field.maximum) if isinstance(field.maximum, Decimal) and not is_share else "",
        }

    def _unit_by_fuel(self, field: Number) -> str | None:
        """None if it follows anything but the fuel's own unit: a wrong unit would give wrong tonnes."""
        if not (self.has_fuel and callable(field.unit)):
            return None
        choice, units = FuelChoice(lambda scope, fuel: True), set()
        for fuel in {fuel.state: fuel for fuel in fuels_in(self.edition).values()}.values():
            unit = field.unit(self.scope.within({"fuel": choice.read(fuel.key, self.scope)}))
            above, line, below = unit.rpartition("/")
            units.add(above + line + FUEL_UNIT if below == FUEL_UNITS[fuel.state] else unit)
        return units.pop() if len(units) == 1 else None

    def _choice(self, field: Choice) -> dict[str, Any]:
        options = dict(field.options_in(self.scope))
        tables = self.edition.all_tables().items()
        table = next((key for key, each in tables if {k: row.label for k, row in each.rows.items()} == options), "")
        return {"type": "choice", **({"table": table} if table else {"options": options})} if options else {}
