"""A long table's values, a column at a time. It gives what reading row by row gives, a hundred times sooner."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from apps.common.tabular.scaled import Scaled
from apps.common.tabular.tables.extract import Extract
from apps.common.text import TextError
from apps.protocols.engine.fields import Field, Moment, Number, resolve
from apps.protocols.engine.file_tables.wanting import RowProbe
from apps.protocols.engine.file_tables.writing import written
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.protocols.values import Value

Values = Sequence[Any]


def read_by_column(found: Extract, table: Table[Any], scope: Scope) -> tuple[dict[str, Values], set[int]] | None:
    """The columns, and the positions of the rows that must be read again one by one, for their findings.

    None where an input depends on another of its row.
    """
    probe = RowProbe(table)
    row, columns, doubtful = scope.within(probe), {}, set[int]()
    for name, field in table.row.fields().items():
        if not field.applies(row):
            continue
        default, given = field.default_in(row), found.columns.get(name)
        needed = default is None and (resolve(field.required, row) or field.expected)
        if given is None and default is None and not needed:
            continue
        values, refused = _read(found, field, given or [None] * len(found.numbers), row)
        doubtful |= refused
        if needed and not all(values):
            doubtful.update(at for at, value in enumerate(values) if value is None)
        columns[name] = values if default is None else [default if value is None else value for value in values]
    return None if probe.consulted else (columns, doubtful)


def _read(found: Extract, field: Field[Any], given: Values, row: Scope) -> tuple[Values, set[int]]:
    if isinstance(field, Moment) and type(field).read is Moment.read:
        return given, set()
    if not isinstance(field, Number):
        return _each(given, lambda value: field.read(written(found, field, value), row))
    unit = found.units.get(field.name)
    if field.name in found.bare and type(field).read is Number.read and not field.whole:
        try:
            for extreme in _converted(field, _extremes(field, given, row), unit, row):
                _checked(field, extreme, row)
            return _converted(field, given, unit, row), set()
        except TextError:
            pass
    return _each(given, lambda value: _checked(field, field.read(written(found, field, value), row), row))


def _extremes(field: Number, given: Values, row: Scope) -> Values:
    """The only values that could pass a limit, if the input has one."""
    limits = (field.minimum, resolve(field.maximum, row), resolve(field.plausible, row))
    numbers = [value for value in given if value is not None] if field.positive or limits != (None,) * 3 else []
    return [min(numbers), max(numbers)] if numbers else []


def _converted(field: Number, given: Values, unit: str | None, row: Scope) -> Values:
    try:
        one = field.convert(Decimal(1), unit, row) if unit else Decimal(1)
    except TextError:
        # Only a unit that depends on the row gets here, and that table is then read row by row.
        return given
    if isinstance(one, Value):
        return [value if value is None else Value(value * one, one.symbol, one.label, one.unit) for value in given]
    if one == 1:
        return given
    if isinstance(given, Scaled):
        return Scaled(given.counts, given.step * one)
    return [value and value * one for value in given]


def _checked(field: Number, number: Decimal, row: Scope) -> Decimal:
    field.check_range(number, row)
    usual = resolve(field.plausible, row)
    if usual and not usual[0] <= number <= usual[1]:
        raise TextError(field.label)
    return number


def _each(given: Values, read: Callable[[Any], Any]) -> tuple[Values, set[int]]:
    meanings: dict[Any, Any] = {None: None}
    for value in (distinct := set(given)) - {None}:
        try:
            meanings[value] = read(value)
        except TextError:
            continue
    if all(value in meanings and meanings[value] is value for value in distinct):
        return given, set()
    refused = {at for at, value in enumerate(given) if value not in meanings} if distinct - meanings.keys() else set()
    return [*map(meanings.get, given)], refused
