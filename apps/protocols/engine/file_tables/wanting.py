"""A method's table, described for the reader of files."""

from decimal import Decimal
from functools import cache
from typing import Any

from apps.common.tabular.tables.wanted import Kind, Misfit, WantedColumn, WantedTable
from apps.common.text import Text, TextError
from apps.protocols.engine import units
from apps.protocols.engine.fields import Choice, Day, Field, Moment, Month, Number, Share, resolve
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.protocols.values import Value

_KINDS: dict[type, Kind] = {Number: "number", Month: "month", Day: "day", Moment: "moment"}
_AMOUNTS = {"t", "kg", "m³", "kL", "L", "GJ", "MJ", "MWh", "kWh"}
# The inputs that tell apart rows of one date.
_PARTS = ("stack", "meter")


class RowProbe(dict[str, Any]):
    """Stands for a row's values, and notices whether a setting looks at them."""

    def __init__(self, table: Table[Any]) -> None:
        super().__init__(dict.fromkeys(table.row.fields()))
        self.consulted = False

    def __getitem__(self, name: str) -> None:
        self.consulted = True

    def get(self, name: str, default: Any = None) -> None:
        self.consulted = True


class _UnitWords:
    is_unit = staticmethod(units.is_unit)
    multiplier = staticmethod(units.read_multiplier)
    label = staticmethod(units.unit_text)

    def factor(self, unit: str, target: str) -> Decimal | None:
        """Of the sizes alone, whatever is said of substance or conditions."""
        if unit == target:
            return Decimal(1)
        try:
            return units.unit_factor(_bare(unit), target and _bare(target))
        except TextError:
            return None

    def split_rate(self, unit: str) -> tuple[str, str]:
        if not units.is_unit(unit) or not (read := units.read_unit(unit)).period:
            return unit, ""
        return str(read.without_period()), read.period


def wanted_of(table: Table[Any], scope: Scope) -> WantedTable:
    """The inputs that a file may hold, given the source's choices."""
    inputs = {}
    for name, field in table.row.fields().items():
        probe = RowProbe(table)
        if field.applies(scope.within(probe)) or probe.consulted:
            inputs[name] = _column(field, table, scope)
    numbers = [name for name, column in inputs.items() if column.kind == "number" and not column.indicative]
    amounts = [name for name in numbers if inputs[name].adds_up]
    fuel = _fuel(table, scope)
    return WantedTable(
        inputs=inputs,
        year=scope.year,
        units=_UnitWords(),
        dated_by=table.dated_by,
        ended_by=table.ended_by if table.ended_by in inputs else "",
        part=next((name for name in _PARTS if name in inputs), ""),
        keeps_other_years=table.keeps_other_years,
        one_of=tuple(amounts if numbers[:1] == amounts[:1] and (fuel or table.long) else numbers),
        fuel=fuel,
    )


def _bare(unit: str) -> str:
    terms = units.read_unit(unit).meanings()[0].terms
    return "/".join(str(type(term)(term.symbol, term.power)) for term in terms)


def _fuel(table: Table[Any], scope: Scope) -> Text | None:
    """The source's, if the table is one of its quantities."""
    key, names = scope["fuel"], table.row.fields().keys()
    if not isinstance(key, str) or not table.dated_by or not names & {"quantity", "purchases"}:
        return None
    field = (scope.fields or {}).get("fuel")
    return field.options_in(scope).get(key) if isinstance(field, Choice) else Text.of(key.replace("_", " "))


def _column(field: Field[Any], table: Table[Any], scope: Scope) -> WantedColumn:
    probe = RowProbe(table)
    row = scope.within(probe)
    needed = field.applies(row) and resolve(field.required, row) and field.default is None and not probe.consulted
    column = WantedColumn(
        name=field.name,
        label=field.label,
        kind=next((kind for base, kind in _KINDS.items() if isinstance(field, base)), "words"),
        aliases=field.aliases,
        needed=needed,
        indicative=getattr(field, "indicative", False),
    )
    if isinstance(field, Number):
        _describe_number(column, field, table, scope)
    elif isinstance(field, Choice):
        _describe_choice(column, field, table, scope)
    return column


def _describe_number(column: WantedColumn, field: Number, table: Table[Any], scope: Scope) -> None:
    probe = RowProbe(table)
    own = resolve(field.unit, scope.within(probe)), *resolve(field.other_units, scope.within(probe))
    column.units = () if probe.consulted else tuple(dict.fromkeys(own))
    is_analysis = isinstance(field, Share) or field.factor or field.positive or "/" in own[0]
    column.adds_up = own[0] in _AMOUNTS or (
        probe.consulted and not is_analysis and field.name in ("quantity", "volume")
    )
    column.may_be_negative = field.minimum is None or field.minimum < 0

    @cache
    def one(unit: str) -> Decimal | Misfit | None:
        """None where it depends on the row."""
        probe = RowProbe(table)
        try:
            return field.convert(Decimal(1), unit, scope.within(probe))
        except TextError as refusal:
            is_known_later = probe.consulted and units.is_unit(unit)
            return None if is_known_later else Misfit(refusal.message, getattr(refusal, "meanings", {}))

    def convert(unit: str) -> tuple[Decimal, str] | None:
        if not isinstance(factor := one(unit), Decimal):
            return None
        return Decimal(factor), factor.unit if isinstance(factor, Value) else own[0]

    column.misfit = lambda unit: misfit if isinstance(misfit := one(unit), Misfit) else None
    column.convert = convert


def _describe_choice(column: WantedColumn, field: Choice, table: Table[Any], scope: Scope) -> None:
    probe = RowProbe(table)
    options = field.options_in(scope.within(probe))

    def understands(word: str) -> bool:
        try:
            field.read(word, scope.within(RowProbe(table)))
        except TextError:
            return False
        return True

    if not probe.consulted:
        column.options, column.understands = options, understands
