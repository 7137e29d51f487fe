"""The inputs of a calculation that is being followed: each number becomes the start of what it enters."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.fields import Flag, Number
from apps.protocols.engine.inputs import Inputs, Rows
from apps.protocols.engine.results import Cell
from apps.protocols.following import FOLLOWING, Followed
from apps.protocols.values import Value


class Entered(Struct, eq=False):
    """`path` leads to it in the inputs as they were written: names, and a row's number."""

    label: Text
    value: Cell
    unit: str = ""
    path: tuple[str | int, ...] = ()


class EnteredTable(Struct):
    """`rows` are by their number, and empty where there were too many. `origin` names the file that they came from."""

    title: Text | None
    origin: Text | None
    rows: list[tuple[int, list[Entered]]]


class Entries(Struct):
    """A file's rows are followed only while `rows_left` lasts."""

    rows_left: int
    values: list[Entered] = []
    tables: list[EnteredTable] = []


_ENTRIES = ContextVar[Entries]("entries")


@contextmanager
def following(most_rows: int) -> Iterator[Entries]:
    """Within it, results hold `Followed` numbers, and must not be stored."""
    tokens = FOLLOWING.set(True), _ENTRIES.set(entries := Entries(most_rows))
    try:
        yield entries
    finally:
        FOLLOWING.reset(tokens[0])
        _ENTRIES.reset(tokens[1])


def follow_inputs(inputs: Inputs, path: tuple[str, ...] = ()) -> None:
    """It does nothing outside `following`."""
    if not FOLLOWING.get():
        return
    entries, values = _ENTRIES.get(), inputs.scope.values
    assert isinstance(values, dict)
    for name, field in inputs.fields().items():
        stored = values.get(name)
        if isinstance(stored, Rows):
            _follow_table(entries, stored, (*path, name))
        elif isinstance(stored, Inputs):
            follow_inputs(stored, (*path, name))
        elif stored is not None and (isinstance(field, Number) or not (field.section and stored == field.default)):
            values[name], entered = _followed(inputs, name, path)
            entries.values.append(entered)


def _follow_table(entries: Entries, table: Rows[Any], path: tuple[str, ...]) -> None:
    if not len(table):
        return
    entries.tables.append(shown := EnteredTable(table.table.label, table.origin, []))
    if table.origin:
        if len(table) > entries.rows_left:
            return
        entries.rows_left -= len(table)
    for rows in filter(None, [table, table.other_years]):
        fields = rows.table.row.fields()
        # New lists, since a file's columns may be shared with a cache.
        columns = {name: [*numbers] for name, numbers in rows.columns.items()}
        given = [
            name for name in fields if name in columns and (any(columns[name]) or not isinstance(fields[name], Flag))
        ]
        for index, (number, row) in enumerate(zip(rows.numbers, rows, strict=True)):
            shown.rows.append((number, cells := []))
            for name in given:
                if columns[name][index] is not None:
                    columns[name][index], entered = _followed(row, name, (*path, number))
                    cells.append(entered)
        rows.columns = columns
    shown.rows.sort(key=lambda row: row[0] if table.other_years else 0)


def _followed(inputs: Inputs, name: str, path: tuple[str | int, ...]) -> tuple[Any, Entered]:
    field, stored = inputs.fields()[name], inputs.scope.values[name]
    if not isinstance(field, Number):
        return stored, Entered(field.label, inputs.in_words(name), path=(*path, name))
    entered = Entered(field.label, Decimal(stored), field.present(stored, inputs.scope).unit, (*path, name))
    number = Followed.of(stored, entered)
    if isinstance(stored, Value):
        return Value(number, stored.symbol, stored.label, stored.unit, stored.origin, stored.interpretations), entered
    return number, entered
