"""From a method's inputs as data to the engine's fields."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from apps.common.text import Text, TextError
from apps.protocols.data_methods.options import options_of
from apps.protocols.data_methods.symbols import CHOICES, NUMBERS, TOP, Symbols, shown_symbol
from apps.protocols.data_methods.tables import IDLE_PERIODS, Layout
from apps.protocols.data_methods.values import Frame, is_entered, source_name
from apps.protocols.engine import (
    Choice,
    Day,
    Flag,
    Group,
    Inputs,
    Moment,
    Month,
    Number,
    Scope,
    Share,
    Table,
    Words,
    Year,
)
from apps.protocols.engine.fields import Condition, Field
from apps.protocols.engine.inputs import MissingValueError, inputs_class
from apps.protocols.engine.law import FUEL_UNITS, InputSpec, MethodSpec
from apps.protocols.formulas import symbol_latex
from apps.protocols.methods.other import NOT_A_PROTOCOL
from apps.protocols.methods.shared.analyses import days_in
from apps.protocols.methods.shared.coverage import idle_periods_table
from apps.protocols.values import ZERO, Value

HOURS_IN_YEAR = "hours_in_year"
FUEL_UNIT = "{fuel}"
PLAIN_NUMBER = re.compile(r"-?\d{1,15}(\.\d{1,20})?")

SOURCE_OF = Text("Source of the figure: {label}", "Provenance de la valeur : {label}")
SOURCE_HELP = Text(
    "If you give this figure, name the document, analysis or test that it comes from.",
    "Si vous saisissez cette valeur, nommez le document, l’analyse ou l’essai dont elle provient.",
)
BY_DEFAULT = Text("The method’s default", "Valeur par défaut de la méthode")


class ProtocolNumber(Words):
    def read(self, raw: Any, scope: Scope) -> str:
        number = re.fullmatch(r"(?:QC\W*)?([1-9][0-9]?)", super().read(raw, scope), re.IGNORECASE)
        if number is None:
            raise TextError(NOT_A_PROTOCOL)
        return f"QC.{number[1]}"


class MethodInputs:
    """`kind` is the class that reads them. `fields` are by level, then by name."""

    def __init__(self, method: MethodSpec, symbols: Symbols) -> None:
        self.symbols = symbols
        self.fields: dict[str, dict[str, Field[Any]]] = {}
        self.kind = self._kind(method.inputs, TOP)

    def _kind(self, items: Sequence[InputSpec], level: str, analyses: Sequence[str] = ()) -> type[Inputs]:
        fields = self.fields[level] = {}
        for item in items:
            fields |= self._fields(item, level)
            if item.name in analyses:
                fields[item.name].required, fields[item.name].needed = False, True
        return inputs_class(fields)

    def _fields(self, item: InputSpec, level: str) -> dict[str, Field[Any]]:
        """Its own field, and those that come with it."""
        if item.type == "fuel":
            from apps.protocols.data_methods.fuels import fuel_fields

            fields = fuel_fields(item)
        else:
            fields = {item.name: self._field(item, level)}
        field, rank = fields[item.name], self.symbols.ranks[level, item.name]
        field.help, field.section, field.aliases = item.help, item.section, tuple(item.aliases)
        field.expected, field.needed = item.expected, item.needed
        if item.when:
            field.when = self._condition(item.when, level, rank)
        if item.required_when:
            field.required = self._condition(item.required_when, level, rank)
        elif item.optional or item.otherwise or item.expected:
            field.required = False
        if item.default is not None:
            field.default = _default(item, field)
        if item.with_source:
            label = SOURCE_OF.format(label=item.label)
            source = Words(label, help=SOURCE_HELP, when=field.when, section=item.section)
            fields[source_name(item)] = source.optional(unless=lambda row: is_entered(field, row[item.name], row))
        if item.type == "table" and Layout(item).is_daily:
            fields[IDLE_PERIODS] = idle_periods_table()
        return fields

    def _field(self, item: InputSpec, level: str) -> Field[Any]:
        if item.type == "year":
            return Year(item.label, symbol_latex(shown_symbol(item)))
        if item.type in NUMBERS:
            return self._number(item, level)
        if item.type in CHOICES or item.options:
            return Choice(item.label, lambda scope: options_of(item, scope.edition))
        if item.type == "table":
            layout = Layout(item)
            return Table(
                item.label,
                self._kind(item.inputs, item.name, layout.analyses),
                dated_by=item.dated_by,
                unique=layout.unique,
                idle_if_zero=layout.idle_if_zero,
                long=item.long,
            )
        if item.type == "group":
            return Group(item.label, self._kind(item.inputs, item.name))
        if item.type == "words":
            return Words(item.label, long=item.long)
        if item.type == "day":
            return Day(item.label, by_year_end=item.by_year_end)
        others: dict[str, Callable[[Text], Field[Any]]]
        others = {"flag": Flag, "moment": Moment, "month": Month, "protocol": ProtocolNumber}
        return others[item.type](item.label)

    def _number(self, item: InputSpec, level: str) -> Number:
        of_choice = item.of and self.symbols.input(item.of, [level])
        number = (Share if item.type == "share" else Number)(
            item.label,
            symbol_latex(shown_symbol(item)),
            (lambda scope: _with_fuel(item.unit, scope)) if FUEL_UNIT in item.unit else item.unit,
            minimum=item.minimum if item.minimum is not None else None if item.signed else ZERO,
            positive=item.positive,
            whole=item.whole,
            plausible=item.plausible,
            factor=item.factor or item.with_source,
            sampled=item.sampled,
            of=(lambda scope: scope[item.of] or "") if of_choice else item.of,
            per=item.per,
            by=item.by,
            moisture=item.moisture,
            gas_temperature=item.gas_temperature,
        )
        if item.maximum == HOURS_IN_YEAR:
            number.maximum = lambda scope: Decimal(24 * days_in(scope.year))
        elif PLAIN_NUMBER.fullmatch(item.maximum):
            number.maximum = Decimal(item.maximum)
        elif item.maximum:
            number.maximum = lambda scope: scope[item.maximum]
        return number

    def _condition(self, formula: str, level: str, rank: int) -> Condition:
        """It does not hold while an input that it reads is blank."""

        def holds(scope: Scope) -> bool:
            frame = Frame(self.symbols, self.fields, scope)
            if level != TOP:
                frame = Frame(self.symbols, self.fields, scope.parent or scope).within(level, Inputs(scope))
            try:
                return bool(frame.evaluate(formula, rank))
            except (MissingValueError, TextError, ArithmeticError):
                return False

        return holds


def _with_fuel(unit: str, scope: Scope) -> str:
    fuel = getattr(scope["fuel"], "fuel", None)
    return unit.replace(FUEL_UNIT, FUEL_UNITS[fuel.state]) if fuel else ""


def _default(item: InputSpec, field: Field[Any]) -> Any:
    written = item.default
    if not isinstance(written, str) or (item.type in NUMBERS and names_a_parameter(written)):
        return written
    if isinstance(field, Number) and field.factor:
        origin = Text.of(item.citation) if item.citation else BY_DEFAULT

        def cited(scope: Scope) -> Value:
            number = field.present(field.read(written, scope), scope)
            return Value(number, number.symbol, number.label, number.unit, origin)

        return cited
    if isinstance(field, Number) and PLAIN_NUMBER.fullmatch(written):
        return Decimal(written)
    if item.type in ("choice", "words") and written in (item.options or [written]) and not item.table:
        return written
    return lambda scope: field.read(written, scope)


def names_a_parameter(default: str) -> bool:
    return default[:1].isalpha()
