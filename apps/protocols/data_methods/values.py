"""The value of each symbol, from what a filer entered."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from apps.common.text import Text
from apps.protocols.data_methods.options import columns_of, every_option, tables_of
from apps.protocols.data_methods.symbols import CHOICES, DATES, NUMBERS, TOP, Meaning, Symbols
from apps.protocols.engine import Inputs, Number, Place, Scope
from apps.protocols.engine.application import Application
from apps.protocols.engine.fields import GIVEN_BY_EMITTER, Field
from apps.protocols.engine.inputs import MissingValueError
from apps.protocols.engine.law import FactorSpec, InputSpec, StepSpec
from apps.protocols.formulas import MissingSymbolError, parse, symbol_key
from apps.protocols.values import CALENDAR_YEAR, Value

GIVEN = "given"
DATE_PARTS = ("year", "month", "day")
SECONDS_IN_A_DAY = 86400

NO_FIGURE = Text(
    "The table has no figure for this choice. Check it, or choose the row that matches best.",
    "Le tableau n’a pas de valeur pour ce choix. Vérifiez-le, ou choisissez la ligne qui correspond le mieux.",
)
NO_DEFAULT = Text(
    "A value is required: the tables give none for the choices made.",
    "Une valeur est requise : les tableaux n’en donnent pas pour les choix faits.",
)
FROM_SOURCE = Text("{given}: {source}", "{given} : {source}")
LABELLED = Text("{label}: {option}", "{label} : {option}")
IS_GIVEN = Text("Given: {label}", "Fourni : {label}")

# By level, then by name.
Fields = Mapping[str, Mapping[str, Field[Any]]]


class Frame:
    """The inputs that a formula sees: the method's own, and those of one row or group if `level` names one."""

    def __init__(
        self, symbols: Symbols, fields: Fields, top: Scope, level: str = TOP, row: Inputs | None = None
    ) -> None:
        self.symbols, self.fields, self.top, self.level, self.row = symbols, fields, top, level, row
        self.edition = top.edition
        # By rank.
        self.steps: dict[int, Value] = {}
        self.outer = self

    def within(self, level: str, row: Inputs) -> "Frame":
        inner = Frame(self.symbols, self.fields, self.top, level, row)
        inner.outer = self
        return inner

    def value(self, symbol: str, before: int) -> Value:
        """Raises `MissingValueError`, with the place of what is lacking."""
        name, _, part = symbol.partition(".")
        meaning = self.symbols.find(name, [self.level], before)
        if meaning is None:
            raise MissingSymbolError(symbol)
        if isinstance(meaning.spec, StepSpec):
            steps = self.steps if meaning.level == self.level else self.outer.steps
            if meaning.rank not in steps:
                raise MissingValueError(Place())
            return steps[meaning.rank] if steps[meaning.rank] is not SKIPPED else self._earlier(meaning, name)
        if isinstance(meaning.spec, FactorSpec):
            return self._factor(meaning.spec, name)
        if meaning.spec.type == "group" and (member := self.symbols.member(meaning.spec, part)):
            meaning, part = member, ""
        return self._input(meaning, part)

    def evaluate(self, text: str, before: int) -> Decimal:
        """A formula with no sum."""
        formula, values, lacking = parse(text), [], {}
        for symbol in formula.symbols:
            try:
                values.append(self.value(symbol, before).called(symbol))
            except MissingValueError as missing:
                lacking[symbol_key(symbol)] = missing
        try:
            return Application(formula, self.top.year, values, {}).result()
        except MissingSymbolError as reached:
            raise lacking.get(symbol_key(reached.symbol), reached) from None

    def stored(self, meaning: Meaning) -> Any:
        scope = self._scope(meaning)
        return scope[_input_of(meaning).name] if scope else None

    def chosen(self, name: str) -> tuple[Meaning, Any]:
        meaning = self.symbols.input(name, [self.level])
        assert meaning is not None
        if (key := self.stored(meaning)) is None:
            raise MissingValueError(self.place(meaning))
        return meaning, key

    def place(self, meaning: Meaning) -> Place:
        field = self._field(meaning)
        if meaning.group:
            return Place(self.fields[TOP][meaning.group]).of(field)
        return self.row.place.of(field) if self.row and meaning.level != TOP else Place(field)

    def _scope(self, meaning: Meaning) -> Scope | None:
        if meaning.group:
            group = self.top[meaning.group]
            return group.scope if group else None
        if self.row is None:
            return self.top
        # A row's scope shows the source's inputs too, but for those whose name the row has.
        is_hidden = meaning.level == TOP and _input_of(meaning).name in self.fields[self.level]
        return self.top if is_hidden else self.row.scope

    def _field(self, meaning: Meaning) -> Field[Any]:
        return self.fields[meaning.group or meaning.level][_input_of(meaning).name]

    def _earlier(self, skipped: Meaning, symbol: str) -> Value:
        """A step that does not apply leaves its symbol to an earlier step, or at zero."""
        step, earlier = skipped.spec, self.symbols.find(symbol, [self.level], skipped.rank)
        assert isinstance(step, StepSpec)
        if earlier and isinstance(earlier.spec, StepSpec):
            return self.value(symbol, skipped.rank)
        return Value(0, symbol, step.label or Text.of(symbol), step.unit)

    def _input(self, meaning: Meaning, part: str) -> Value:
        item, stored = _input_of(meaning), self.stored(meaning)
        if item.type in CHOICES and part and (figure := self._of_choice(meaning, stored, part)) is not None:
            return figure
        if part == GIVEN:
            is_given = (
                len(stored or ()) > 0 if item.type == "table" else is_entered(self._field(meaning), stored, self.top)
            )
            return Value(int(is_given), "", IS_GIVEN.format(label=item.label))
        if item.type == "flag":
            return Value(int(bool(stored)), "", item.label)
        if item.type in NUMBERS:
            number = self._number(meaning, stored)
            if item.percent and not meaning.by_name:
                return Value(number * 100, "", number.label, "%", number.origin, number.interpretations)
            return number
        if stored is None:
            raise MissingValueError(self.place(meaning))
        if item.type in DATES:
            unit = CALENDAR_YEAR if part == "year" else ""
            return Value(getattr(stored, part) if part else _days(stored), "", item.label, unit)
        return Value(stored, "", item.label)

    def _number(self, meaning: Meaning, stored: Decimal | None) -> Value:
        item, scope, field = _input_of(meaning), self._scope(meaning), self._field(meaning)
        assert isinstance(field, Number)
        if stored is not None and scope:
            number = field.present(stored, scope)
            if item.with_source and (source := scope[source_name(item)]) and is_entered(field, stored, scope):
                number.origin = FROM_SOURCE.format(given=GIVEN_BY_EMITTER, source=source)
            return number
        if not item.otherwise:
            raise MissingValueError(self.place(meaning))
        try:
            found = self.described(item.otherwise, meaning.rank)
        except MissingValueError:
            raise MissingValueError(self.place(meaning), NO_DEFAULT) from None
        unit = field.present(Decimal(0), scope or self.top).unit
        if isinstance(found, Value):
            return Value(found, "", item.label, unit, found.origin, found.interpretations)
        # A zero that stands for what was not used is no factor.
        origin = Text.of(item.citation or item.otherwise) if found or item.citation else None
        return Value(found, "", item.label, unit, origin)

    def described(self, text: str, before: int) -> Decimal:
        """A formula that is only a symbol keeps that symbol's words."""
        formula = parse(text)
        is_symbol = formula.tree.kind == "symbol" and formula.symbols
        return self.value(formula.symbols[0], before) if is_symbol else self.evaluate(text, before)

    def _of_choice(self, meaning: Meaning, key: Any, part: str) -> Value | None:
        choice = _input_of(meaning)
        if choice.type == "fuel":
            from apps.protocols.data_methods.fuels import FUEL_PARTS, figure_of_fuel

            if part in FUEL_PARTS:
                scope = self._scope(meaning) or self.top
                return self._present(key and figure_of_fuel(scope, part), meaning, key)
        if column := matching(part, columns_of(choice, self.edition)):
            return self._present(key and self._figure(tables_of(choice), key, column), meaning, key)
        options = every_option(choice, self.edition)
        if option := matching(part, list(options)):
            return Value(int(key == option), "", LABELLED.format(label=choice.label, option=options[option]))
        if part == GIVEN:
            return None
        raise MissingValueError(self.place(meaning), NO_FIGURE)

    def _present(self, figure: Value | None, meaning: Meaning, key: Any, message: Text | None = None) -> Value:
        if figure is None:
            raise MissingValueError(self.place(meaning), (message or NO_FIGURE) if key else None)
        return figure

    def _figure(self, tables: Sequence[str], row: str, column: str) -> Value | None:
        found = (self.edition.find(table, row, column) for table in tables)
        return next((figure for figure in found if figure is not None), None)

    def _factor(self, factor: FactorSpec, symbol: str) -> Value:
        if factor.value is not None:
            origin = Text.of(factor.citation) if factor.citation else None
            return Value(factor.value, symbol, factor.label or Text.of(symbol), factor.unit, origin)
        if factor.parameter:
            return self.edition.parameter(factor.parameter).called(symbol, factor.label)
        if not (factor.row_of or factor.column_of):
            return self.edition.factor(factor.table, factor.row, factor.column).called(symbol, factor.label)
        tables, row, column = [factor.table], factor.row, factor.column
        if factor.row_of:
            choice, row = self.chosen(factor.row_of)
            tables = tables if factor.table else tables_of(_input_of(choice))
        if factor.column_of:
            choice, column = self.chosen(factor.column_of)
        figure = self._present(self._figure(tables, row, column), choice, row, factor.missing)
        if factor.column_of:
            figure.origin = Text.join([figure.origin, every_option(_input_of(choice), self.edition)[column]])
        return figure.called(symbol, factor.label)


# Stands among a frame's steps for one whose `when` does not hold.
SKIPPED = Value(0, "", Text("", ""))


def source_name(item: InputSpec) -> str:
    return f"{item.name}_source"


def is_entered(field: Field[Any], stored: Any, scope: Scope) -> bool:
    return stored is not None and stored != field.default_in(scope)


def matching(part: str, keys: Sequence[str]) -> str | None:
    """A key that has a hyphen or a dot is written with an underscore in a formula."""
    if part in keys:
        return part
    return next((key for key in keys if symbol_key(key.replace("-", "").replace(".", "")) == symbol_key(part)), None)


def _input_of(meaning: Meaning) -> InputSpec:
    assert isinstance(meaning.spec, InputSpec)
    return meaning.spec


def _days(moment: date) -> Decimal:
    """A count of days, so that two dates can be subtracted."""
    days = Decimal(moment.toordinal())
    if not isinstance(moment, datetime):
        return days
    offset = moment.utcoffset()
    seconds = moment.hour * 3600 + moment.minute * 60 + moment.second - (int(offset.total_seconds()) if offset else 0)
    return days + Decimal(seconds) / SECONDS_IN_A_DAY
