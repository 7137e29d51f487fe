"""Queries that are turned into SQL once. Django takes several times longer to write a query than PostgreSQL to run it.

The rows are never kept: each call reads the database. docs/pages.md says when to use this.
It leans on the inside of Django 5.2's compiler: tests/queries/test_compiled.py compares the two, for the next upgrade.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.backends.postgresql.base import ServerBindingCursor
from django.db.models import Expression, Field, QuerySet
from django.db.models.query import FlatValuesListIterable, ModelIterable, ValuesListIterable, get_related_populators

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

_LIST = "<list>"


def compiled(build: Callable[Arguments, QuerySet[Any, Row]]) -> Callable[Arguments, list[Row]]:
    """`build` runs once, on stand-ins for its arguments, so it can only hand them to lookups.

    They are positional, and plain values such as ids: never None or a model. A list goes to an `__in` lookup.
    Whatever else `build` reads, such as the date, is fixed for the life of the process.
    """
    run = compiled_together(lambda *arguments: [build(*arguments)])  # type: ignore[call-arg]

    @wraps(build)
    def rows(*arguments: Any) -> list[Row]:
        return run(*arguments)[0]

    return rows  # type: ignore[return-value]


def compiled_together(build: Callable[Arguments, Sequence[QuerySet[Any, Any]]]) -> Callable[Arguments, list[list[Any]]]:
    """As `compiled`, for several querysets, which are read in one statement. It gives a list of rows for each."""
    statements: dict[tuple[bool, ...], _Statement] = {}

    @wraps(build)
    def rows(*arguments: Any) -> list[list[Any]]:
        lists = tuple(isinstance(argument, list) for argument in arguments)
        if lists not in statements:
            stand_ins = [_Argument(_Position(index), is_list) for index, is_list in enumerate(lists)]
            statements[lists] = _Statement(build(*stand_ins))  # type: ignore[call-arg, arg-type]
        return statements[lists].run(arguments)

    return rows  # type: ignore[return-value]


@dataclass(frozen=True)
class _Position:
    index: int


class _Argument(Expression):
    def __init__(self, position: _Position, is_list: bool) -> None:
        super().__init__(output_field=Field())
        self.position, self.is_list = position, is_list

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return _LIST if self.is_list else "%s", [self.position]


class _Part:
    """One queryset's SQL, and the making of its rows, as Django's `ModelIterable` does it."""

    def __init__(self, queryset: Any) -> None:
        self.kind = queryset._iterable_class
        if self.kind not in (ModelIterable, ValuesListIterable, FlatValuesListIterable):
            raise TypeError("A compiled query gives models, or the tuples or values of `values_list`.")
        if queryset._prefetch_related_lookups:
            raise TypeError("A compiled query cannot prefetch.")
        compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, self.parameters = compiler.as_sql()
        self.sql = sql.replace(f"IN ({_LIST})", "= ANY(%s)")
        self.width = compiler.col_count
        self.converters = list(compiler.get_converters([column[0] for column in compiler.select[: self.width]]).items())
        if self.kind is ModelIterable:
            self.model, own = compiler.klass_info["model"], compiler.klass_info["select_fields"]
            self.own = slice(own[0], own[-1] + 1)
            self.names = [column[0].target.attname for column in compiler.select[self.own]]
            self.related = get_related_populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]
            self.annotations = list(compiler.annotation_col_map.items())

    def rows(self, records: Iterable[Sequence[Any]], connection: Any) -> list[Any]:
        return [self._row(list(record[: self.width]), connection) for record in records]

    def _row(self, values: list[Any], connection: Any) -> Any:
        for index, (converters, expression) in self.converters:
            for convert in converters:
                values[index] = convert(values[index], expression, connection)
        if self.kind is not ModelIterable:
            return values[0] if self.kind is FlatValuesListIterable else tuple(values)
        instance = self.model.from_db(DEFAULT_DB_ALIAS, self.names, values[self.own])
        for populator in self.related:
            populator.populate(values, instance)
        for name, index in self.annotations:
            setattr(instance, name, values[index])
        return instance


class _Statement:
    def __init__(self, querysets: Sequence[QuerySet[Any, Any]]) -> None:
        self.parts = [_Part(queryset) for queryset in querysets]
        self.parameters = [parameter for part in self.parts for parameter in part.parameters]
        self.locks = any(queryset.query.select_for_update for queryset in querysets)
        self.sql = self.parts[0].sql if len(self.parts) == 1 else _side_by_side([part.sql for part in self.parts])

    def run(self, arguments: Sequence[Any]) -> list[list[Any]]:
        connection: Any = connections[DEFAULT_DB_ALIAS]
        values = [arguments[each.index] if isinstance(each, _Position) else each for each in self.parameters]
        if self.locks and connection.get_autocommit():
            raise transaction.TransactionManagementError("select_for_update cannot be used outside of a transaction.")
        records = _read_prepared(connection, self.sql, values)
        if len(self.parts) == 1:
            return [self.parts[0].rows(records, connection)]
        found, start = [], 0
        for part in self.parts:
            own = (record[start + 1 : start + 1 + part.width] for record in records if record[start])
            found.append(part.rows(own, connection))
            start += 1 + part.width
        return found


def _read_prepared(connection: Any, sql: str, values: list[Any]) -> list[Sequence[Any]]:
    """With the values sent apart, PostgreSQL keeps its plan. Django's wrapper counts the query and names its errors."""
    connection.close_if_health_check_failed()
    connection.ensure_connection()
    driver = connection.connection
    # For this statement alone: psycopg would otherwise keep the text of Django's own, which hold their values.
    driver.prepare_threshold = 0
    try:
        with connection._prepare_cursor(ServerBindingCursor(driver)) as cursor:  # type: ignore[call-arg]
            cursor.execute(sql, values)
            return cursor.fetchall()
    finally:
        driver.prepare_threshold = None


def _side_by_side(queries: list[str]) -> str:
    """Each record holds one query's row, after its rank, and nulls for the other queries."""
    first, *others = (
        f"(SELECT row_number() OVER () AS rank_{number}, * FROM ({sql}) AS q) AS part_{number}"
        for number, sql in enumerate(queries)
    )
    joined = "".join(f" FULL JOIN {other} ON false" for other in others)
    return f"SELECT * FROM {first}{joined} ORDER BY {', '.join(f'rank_{number}' for number in range(len(queries)))}"
