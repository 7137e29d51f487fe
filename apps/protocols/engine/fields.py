"""The kinds of input. A method declares each input once; forms, schemas and validation are derived from that."""

import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from decimal import Context, Decimal
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from apps.common.folding import fold
from apps.common.reading_numbers import DecimalMark, check_size, read_amount
from apps.common.text import Text, TextError
from apps.protocols.engine.months import month_number
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import Measure, OtherKindError, is_unit, read_unit, unit_factor
from apps.protocols.values import CALENDAR_YEAR, ZERO, Value

if TYPE_CHECKING:
    from apps.protocols.engine.inputs import Inputs

T = TypeVar("T")
Range = tuple[Decimal, Decimal]
Condition = Callable[[Scope], bool]

_CONVERSION = Context(prec=28)
LONGEST_TEXT = 10_000
_FIRST_YEAR, _LAST_YEAR = 1900, 2200
GIVEN_BY_EMITTER = Text("Given by the emitter", "Fourni par l’émetteur")
BELOW_MINIMUM = Text("{value} is below the least allowed, {limit}.", "{value} est inférieur au minimum, {limit}.")
ABOVE_MAXIMUM = Text("{value} is above the most allowed, {limit}.", "{value} est supérieur au maximum, {limit}.")
SHARE_ABOVE_ONE = Text(
    "{value} is more than the whole. Give a fraction from 0 to 1, or add the % sign.",
    "{value} dépasse le tout. Donnez une fraction de 0 à 1, ou ajoutez le signe %.",
)
NOT_POSITIVE = Text("It must be greater than zero.", "La valeur doit être supérieure à zéro.")
NOT_WHOLE = Text("{value} is not a whole number.", "{value} n’est pas un nombre entier.")
NOT_AN_OPTION = Text(
    "“{value}” is not among the choices: {options}.", "« {value} » n’est pas un choix offert : {options}."
)
WRONG_TYPE = Text("“{value}” is not {expected}.", "« {value} » n’est pas {expected}.")
TOO_LONG = Text("The text is longer than 10,000 characters.", "Le texte dépasse 10 000 caractères.")


def resolve(setting: T | Callable[[Scope], T], scope: Scope) -> T:
    return setting(scope) if callable(setting) else setting


def between(low: str, high: str) -> Range:
    return Decimal(low), Decimal(high)


def is_one_of(name: str, *values: object) -> Condition:
    return lambda scope: scope[name] in values


def rows_of(table: str) -> Callable[[Scope], Mapping[str, Text]]:
    return lambda scope: {key: row.label for key, row in scope.edition.rows(table).items()}


def converted(number: Decimal, unit: str, target: str, measure: Measure | None = None) -> Decimal:
    """Rounded short of the factor's last digits, so that 60 min is exactly an hour."""
    return _CONVERSION.multiply(number, unit_factor(unit, target, measure))


def wrong_type(value: object, expected: Text) -> TextError:
    return TextError(WRONG_TYPE.format(value=str(value)[:40], expected=expected))


@dataclass(eq=False)
class Field(Generic[T]):
    """`when` hides a field that does not apply. `section` files it under a heading that most filers can skip.

    `expected` is the citation of a rule that asks for an optional input: its absence is then a warning.
    `needed` marks an input that may be left blank at the price of a finding of the method's: it is never shown as
    optional. `aliases` are other headers under which a file may hold the column.
    """

    label: Text
    _: KW_ONLY
    help: Text | Callable[[Scope], Text | None] | None = None
    when: Condition | None = None
    section: Text | None = None
    default: Any = None
    expected: str = ""
    needed: bool | Condition = False
    aliases: tuple[str, ...] = ()
    required: bool | Condition = True
    name: str = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, inputs: "Inputs", owner: type) -> T: ...
    @overload
    def __get__(self, inputs: object, owner: type) -> "Field[T]": ...
    def __get__(self, inputs: Any, owner: type) -> "Field[T] | T":
        return self if inputs is None else inputs.value_of(self)

    def optional(self, unless: Condition | None = None) -> "Field[T | None]":
        self.required = unless or False
        return self  # type: ignore[return-value]

    def applies(self, scope: Scope) -> bool:
        return self.when is None or self.when(scope)

    def default_in(self, scope: Scope) -> Any:
        return resolve(self.default, scope)

    def read(self, raw: Any, scope: Scope) -> Any:
        """The value that `raw` means, or a `TextError`. `raw` is never blank."""
        raise NotImplementedError

    def present(self, stored: Any, scope: Scope) -> T:
        return stored


@dataclass(eq=False, repr=False)
class Number(Field[Value]):
    """A bare number is in `unit`. An amount of one of the kinds in `other_units` is left for the method to convert.

    `default` may name a parameter of the edition. A `factor` is listed among the factors used.
    `sampled` says how often the regulation wants it measured.

    A unit may say more than its size, and the field must then say the same: the substance that it is `of` and `per`
    (`CO2`, `C`, `Al`), whether a share is `by` mass or volume, and its `moisture`, wet or dry. A volume of gas has
    the `gas_temperature` in °C at which the method takes it. With `conditions_stated`, the filer gave that
    temperature, so Nm³ or scf are taken as they stand.
    """

    symbol: str = ""
    unit: str | Callable[[Scope], str] = ""
    _: KW_ONLY
    other_units: tuple[str, ...] | Callable[[Scope], tuple[str, ...]] = ()
    minimum: Decimal | None = ZERO
    maximum: Decimal | Callable[[Scope], Decimal | None] | None = None
    positive: bool = False
    whole: bool = False
    plausible: Range | Callable[[Scope], Range | None] | None = None
    plausible_in_other_units: Mapping[str, Range] | None = None
    factor: bool = False
    sampled: str = ""
    of: str | Callable[[Scope], str] = ""
    per: str = ""
    by: str | Callable[[Scope], str] = ""
    moisture: str | Callable[[Scope], str] = ""
    gas_temperature: Decimal | Callable[[Scope], Decimal | None] | None = None
    conditions_stated: bool | Condition = False

    def default_in(self, scope: Scope) -> Any:
        default = super().default_in(scope)
        return scope.edition.parameter(default) if isinstance(default, str) else default

    def read(self, raw: Any, scope: Scope, decimal_mark: DecimalMark | None = None) -> Decimal:
        if isinstance(raw, bool) or not isinstance(raw, str | int | Decimal):
            raise wrong_type(raw, Text("a number", "un nombre"))
        number, unit = read_amount(raw, decimal_mark) if isinstance(raw, str) else (check_size(Decimal(raw)), "")
        if unit:
            number = self.convert(number, unit, scope)
        self.check_range(number, scope)
        return number

    def convert(self, number: Decimal, unit: str, scope: Scope) -> Decimal:
        measure = self.measure_for(unit, scope)
        try:
            return converted(number, unit, resolve(self.unit, scope), measure)
        except TextError as first_refusal:
            refusal = first_refusal
        for other in resolve(self.other_units, scope):
            try:
                return Value(converted(number, unit, other, measure), self.symbol, self.label, other)
            except OtherKindError:
                continue
            except TextError as closer:
                refusal = closer if isinstance(refusal, OtherKindError) else refusal
        raise refusal

    def measure_for(self, unit: str, scope: Scope) -> Measure:
        """Only what `unit` calls for, since a setting that looks at its row makes a file slower to read."""
        if not is_unit(unit):
            return Measure()
        given = read_unit(unit)
        is_gas = bool(given.temperature) or given.is_standard_volume
        return Measure(
            of=resolve(self.of, scope) if given.terms[0].substance else "",
            per=self.per,
            by=resolve(self.by, scope) if given.share_by else "",
            moisture=resolve(self.moisture, scope) if given.moisture else "",
            gas_temperature=resolve(self.gas_temperature, scope) if is_gas else None,
            conditions_stated=is_gas and resolve(self.conditions_stated, scope),
        )

    def check_range(self, number: Decimal, scope: Scope) -> None:
        maximum = resolve(self.maximum, scope)
        if self.minimum is not None and number < self.minimum:
            raise TextError(BELOW_MINIMUM.format(value=number, limit=self.minimum))
        if maximum is not None and number > maximum:
            is_share = maximum == 1 and resolve(self.unit, scope) != "h"
            raise TextError((SHARE_ABOVE_ONE if is_share else ABOVE_MAXIMUM).format(value=number, limit=maximum))
        if self.positive and number == 0:
            raise TextError(NOT_POSITIVE)
        if self.whole and number != number.to_integral_value():
            raise TextError(NOT_WHOLE.format(value=number))

    def present(self, stored: Any, scope: Scope) -> Value:
        if isinstance(stored, Value):
            return stored.called(self.symbol, self.label)
        origin = GIVEN_BY_EMITTER if self.factor else None
        return Value(stored, self.symbol, self.label, resolve(self.unit, scope), origin)


@dataclass(eq=False, repr=False)
class Share(Number):
    """A part of a whole, from 0 to 1, even where the equation takes a percentage."""

    _: KW_ONLY
    maximum: Decimal | Callable[[Scope], Decimal | None] | None = Decimal(1)


@dataclass(eq=False, repr=False)
class Year(Number):
    """A calendar year, which formulas take as a number."""

    _: KW_ONLY
    minimum: Decimal | None = Decimal(_FIRST_YEAR)
    maximum: Decimal | Callable[[Scope], Decimal | None] | None = Decimal(_LAST_YEAR)
    whole: bool = True

    def check_range(self, number: Decimal, scope: Scope) -> None:
        if number != number.to_integral_value() or not _FIRST_YEAR <= number <= _LAST_YEAR:
            raise wrong_type(
                number, Text("a year of four digits, such as 2015", "une année de quatre chiffres, comme 2015")
            )

    def present(self, stored: Any, scope: Scope) -> Value:
        return Value(stored, self.symbol, self.label, CALENDAR_YEAR)


@dataclass(eq=False, repr=False)
class Choice(Field[str]):
    """One key of `options`. Its label in either language is understood too."""

    options: Mapping[str, Text] | Callable[[Scope], Mapping[str, Text]]

    def options_in(self, scope: Scope) -> Mapping[str, Text]:
        return resolve(self.options, scope)

    def read(self, raw: Any, scope: Scope) -> str:
        options = self.options_in(scope)
        if isinstance(raw, str) and raw in options:
            return raw
        wanted = fold(str(raw))
        for spelling in (lambda key: [key], lambda key: [options[key].en, options[key].fr]):
            matches = [key for key in options if wanted in map(fold, spelling(key))]
            if len(matches) == 1:
                return matches[0]
        offered = ", ".join([*list(options)[:12], *["…"] * (len(options) > 12)])
        raise TextError(NOT_AN_OPTION.format(value=str(raw)[:40], options=offered))


@dataclass(eq=False, repr=False)
class Flag(Field[bool]):
    _: KW_ONLY
    default: Any = False

    def read(self, raw: Any, scope: Scope) -> bool:
        word = fold(str(raw))
        if word in ("true", "yes", "y", "oui", "o", "vrai", "x", "1"):
            return True
        if word in ("false", "no", "n", "non", "faux", "0"):
            return False
        raise wrong_type(raw, Text("yes or no", "oui ou non"))


@dataclass(eq=False, repr=False)
class Words(Field[str]):
    _: KW_ONLY
    long: bool = False

    def read(self, raw: Any, scope: Scope) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | Decimal):
            raise wrong_type(raw, Text("text", "du texte"))
        if len(str(raw)) > LONGEST_TEXT:
            raise TextError(TOO_LONG)
        return str(raw).strip()


@dataclass(eq=False, repr=False)
class Day(Field[date]):
    """A date that should come `by_year_end` gives a warning if it is after the report year."""

    _: KW_ONLY
    by_year_end: bool = False

    def read(self, raw: Any, scope: Scope) -> date:
        try:
            return _within_reason(datetime.fromisoformat(raw.strip())).date()
        except (AttributeError, ValueError):
            raise wrong_type(raw, Text("a date (YYYY-MM-DD)", "une date (AAAA-MM-JJ)")) from None


class Moment(Field[datetime]):
    """A date and time on the plant's clock, with its offset from UTC only if the data has one."""

    def read(self, raw: Any, scope: Scope) -> datetime:
        try:
            return _within_reason(datetime.fromisoformat(raw.strip()))
        except (AttributeError, ValueError):
            expected = Text("a date and time (YYYY-MM-DD HH:MM)", "une date et une heure (AAAA-MM-JJ HH:MM)")
            raise wrong_type(raw, expected) from None


@dataclass(eq=False, repr=False)
class Month(Field[int]):
    label: Text = Text("Month", "Mois")  # noqa: RUF009

    def read(self, raw: Any, scope: Scope) -> int:
        dated = re.fullmatch(rf"{scope.year}-(\d\d)(?:-01)?", str(raw).strip())
        number = month_number(dated[1] if dated else str(raw))
        if number is None:
            raise wrong_type(raw, Text("a month of {year}", "un mois de {year}").format(year=scope.year))
        return number


def _within_reason(moment: datetime) -> datetime:
    if not _FIRST_YEAR <= moment.year <= _LAST_YEAR:
        raise ValueError(moment)
    return moment
