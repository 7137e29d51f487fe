"""Inputs that have been read: a source's own, a group of them, and the rows of its tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any, Generic, TypeVar

from apps.common.text import Text
from apps.protocols.engine.fields import Choice, Day, Field, Moment, Month, Words
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.scope import Scope
from apps.protocols.values import ZERO, Value

ROW = Text("row {number}", "ligne {number}")
# Before the attribute of a field whose name `Inputs` has for itself.
_ASIDE = "field__"
TOTAL = Text("{label}, total", "{label}, total")


@dataclass(frozen=True)
class Place:
    """Where a value stands, for a finding. `row` counts from 1, as the filer's table or file does."""

    field: Field[Any] | None = None
    row: int | None = None
    column: Field[Any] | None = None

    def of(self, field: Field[Any]) -> "Place":
        return Place(self.field, self.row, field) if self.field else Place(field)

    def words(self) -> Text:
        parts = [
            self.field and self.field.label,
            self.row and ROW.format(number=self.row),
            self.column and self.column.label,
        ]
        return Text.join(part for part in parts if part)


class MissingValueError(Exception):
    """A method used a required value that is absent, as in a row that seemed idle."""

    def __init__(self, place: Place, message: Text | None = None) -> None:
        self.place, self.message = place, message


class Inputs:
    """Subclass it and declare fields. They are read and shown in the order declared, base classes first."""

    def __init__(self, scope: Scope, place: Place = Place()) -> None:
        self.scope = scope
        self.place = place

    @classmethod
    @lru_cache(maxsize=4096)
    def fields(cls) -> dict[str, Field[Any]]:
        found: dict[str, Field[Any]] = {}
        for base in _declaration_order(cls):
            found |= {name.removeprefix(_ASIDE): each for name, each in vars(base).items() if isinstance(each, Field)}
        return found

    def value_of(self, field: Field[Any]) -> Any:
        stored = self.scope.values.get(field.name)
        if stored is not None:
            return field.present(stored, self.scope)
        if field.required is True:
            raise MissingValueError(self.place.of(field))
        return None

    def need(self, name: str) -> Any:
        """An optional value that this case cannot do without."""
        if self.scope.values.get(name) is None:
            raise MissingValueError(self.at(name))
        return self.value_of(self.fields()[name])

    def at(self, name: str) -> Place:
        return self.place.of(self.fields()[name])

    def option(self, name: str) -> Text:
        """The label of what was chosen."""
        field = self.fields()[name]
        assert isinstance(field, Choice)
        return field.options_in(self.scope)[self.need(name)]

    def row_day(self) -> date | None:
        """The day on which a row of a dated table begins."""
        for name, field in self.fields().items():
            stored = self.scope.values.get(name)
            if stored is not None and isinstance(field, Month):
                return date(self.scope.year, stored, 1)
            if stored is not None and isinstance(field, Day | Moment):
                return stored.date() if isinstance(stored, datetime) else stored
        return None

    def row_name(self) -> Text:
        """What tells a row from the others: its leading dates, names and choices."""
        parts = []
        for name, field in self.fields().items():
            if not isinstance(field, Month | Day | Moment | Words | Choice):
                break
            if self.scope.values.get(name) is not None:
                parts.append(self.in_words(name))
        return Text.join(parts[:2]) if parts else ROW.format(number=self.place.row)

    def in_words(self, name: str) -> Text:
        field, stored = self.fields()[name], self.scope.values[name]
        if isinstance(field, Choice):
            return self.option(name)
        if isinstance(field, Month):
            return MONTHS[stored - 1]
        if isinstance(stored, bool):
            return Text("Yes", "Oui") if stored else Text("No", "Non")
        return Text.of(stored.isoformat(" ", "minutes") if isinstance(stored, datetime) else stored)


R = TypeVar("R", bound=Inputs)


def is_reserved(name: str) -> bool:
    return name in ("scope", "place") or hasattr(Inputs, name)


def inputs_class(fields: Mapping[str, Field[Any]]) -> type[Inputs]:
    """For fields that are given as data, whatever their names."""
    kind = type("Inputs", (Inputs,), {_ASIDE * is_reserved(name) + name: field for name, field in fields.items()})
    for name, field in fields.items():
        field.name = name
    return kind


class Rows(Generic[R]):
    """A table's rows of the report year. They are kept by column, so that a long table costs little."""

    def __init__(
        self,
        table: "Table[R]",
        scope: Scope,
        columns: Mapping[str, Sequence[Any]],
        numbers: Sequence[int],
        origin: Text | None = None,
    ) -> None:
        """`columns` may lack a column that has no value. `origin` names the file that the rows came from."""
        self.table, self.scope, self.columns, self.numbers, self.origin = table, scope, columns, numbers, origin
        # For rows from a file: each input's header, and its unit where the file or its reference states one.
        self.titles: dict[str, str] = {}
        self.units: dict[str, str] = {}
        # Only for a table that `keeps_other_years`.
        self.other_years: Rows[R] | None = None
        # By row number, what could not be read in a row of another year. It matters only if the row is used.
        self.faults: dict[int, list[tuple[Text, Place]]] = {}

    @classmethod
    def joined(cls, parts: "Sequence[Rows[R]]") -> "Rows[R]":
        """Those of several sheets or columns of one file, whose row numbers may then repeat."""
        if len(parts) == 1:
            return parts[0]
        names = dict.fromkeys(name for part in parts for name in part.columns)
        rows = cls(
            parts[0].table,
            parts[0].scope,
            {name: [value for part in parts for value in part.column(name)] for name in names},
            [number for part in parts for number in part.numbers],
        )
        rows.faults = {number: faults for part in parts for number, faults in part.faults.items()}
        if others := [part.other_years for part in parts if part.other_years is not None]:
            rows.other_years = cls.joined(others)
        return rows

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[R]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> R:
        values = {name: column[index] for name, column in self.columns.items()}
        return self.table.row(self.scope.within(values), Place(self.table, self.numbers[index]))

    def active(self) -> list[R]:
        """The rows with some activity, in order of time where they are dated."""
        rows = [row for row in self if not self.table.is_idle(row.scope)]
        return sorted(rows, key=lambda row: row.scope.values[self.table.dated_by]) if self.table.by_day else rows

    def column(self, name: str) -> list[Any]:
        column = self.columns.get(name) or [None] * len(self)
        return column if isinstance(column, list) else [*column]

    def total(self, name: str) -> Value:
        amounts: list[Decimal] = [amount for amount in self.column(name) if amount is not None]
        like = self.table.row.fields()[name].present(ZERO, self.scope)
        return Value(sum(amounts, ZERO), like.symbol, TOTAL.format(label=like.label), like.unit)


@dataclass(eq=False, repr=False)
class Table(Field[Rows[R]]):
    """A list of rows, or a file. With `required=False` it may be empty, and is still never None.

    `dated_by` names the column that puts a row in a year and a month; a `Month` there makes a monthly grid.
    No two rows may agree on all of `unique`. A row whose `idle_if_zero` columns are all zero needs no other value.
    A `long` table is expected to come as a file.

    `ended_by` names the column of a period's last day: a row is then of the year if any of its days is.
    A table that `keeps_other_years` gives its method the other rows too, and the method calls `report_other_years`.
    """

    row: type[R]
    _: KW_ONLY
    dated_by: str = ""
    unique: tuple[str, ...] = ()
    idle_if_zero: tuple[str, ...] = ()
    long: bool = False
    ended_by: str = ""
    keeps_other_years: bool = False

    @property
    def monthly(self) -> bool:
        return isinstance(self.row.fields().get(self.dated_by), Month)

    @property
    def by_day(self) -> bool:
        return isinstance(self.row.fields().get(self.dated_by), Month | Day)

    def is_idle(self, row: Scope) -> bool:
        return bool(self.idle_if_zero) and all(row.values.get(name) == 0 for name in self.idle_if_zero)


@dataclass(eq=False, repr=False)
class Group(Field[R]):
    """A JSON object with fields of its own."""

    members: type[R]


def _declaration_order(cls: type) -> list[type]:
    """Base classes from left to right, each before those that extend it."""
    order: list[type] = []
    for base in cls.__bases__:
        order += [ancestor for ancestor in _declaration_order(base) if ancestor not in order]
    return [*order, cls]
