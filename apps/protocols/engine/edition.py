"""An edition: the rules for a range of report years, each with its citation."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from msgspec import Struct

from apps.common.text import Text, TextError
from apps.protocols.engine import base_law
from apps.protocols.engine.edition_tables import EditionTable, TableColumn, TableRow
from apps.protocols.engine.law import Amendment, FuelSpec, MethodSpec, Restriction
from apps.protocols.values import Interpretation, Value

__all__ = ["Deadline", "Edition", "EditionTable", "Parameter", "Rule", "TableColumn", "TableRow"]

T = TypeVar("T")

NOT_IN_EDITION = Text("Edition {edition} has no {what}.", "L’édition {edition} ne contient pas {what}.")
TABLE_ROW = Text("Table {table}: {row}", "Tableau {table} : {row}")


class Parameter(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    label: Text
    value: Decimal
    unit: str = ""
    citation: str
    note: Interpretation | None = None


class Rule(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A rule that is on or off, or a list of what it covers."""

    label: Text
    value: bool | list[str]
    citation: str


class Deadline(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A day of the year after the report year."""

    label: Text
    month: int
    day: int
    citation: str

    def for_report_year(self, report_year: int) -> date:
        return date(report_year + 1, self.month, self.day)


class Edition(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, dict=True):
    """From `tables` on, it holds only what it sets over the base that ships. There, None retires a key."""

    id: str
    regime: str
    title: Text
    reflects: Text
    first_year: int
    last_year: int | None = None
    electable_years: list[int] = []
    parameters: dict[str, Parameter] = {}
    rules: dict[str, Rule] = {}
    deadlines: dict[str, Deadline] = {}
    tables: dict[str, EditionTable] = {}
    fuels: dict[str, FuelSpec | None] = {}
    uses: dict[str, Text | None] = {}
    equations: dict[str, Amendment] = {}
    methods: dict[str, MethodSpec | None] = {}
    eligibility: dict[str, Restriction | None] = {}

    @cached_property
    def derived(self) -> dict[tuple[object, ...], Any]:
        """What is worked out once from an edition, such as its methods."""
        return {}

    def all_fuels(self) -> Mapping[str, FuelSpec]:
        return _over(base_law.base_fuels(self.regime), self.fuels)

    def all_uses(self) -> Mapping[str, Text]:
        return _over(base_law.base_uses(self.regime), self.uses)

    def all_eligibility(self) -> Mapping[str, Restriction]:
        return _over(base_law.base_eligibility(self.regime), self.eligibility)

    def restrictions(self) -> list[Restriction]:
        return [row for _, row in sorted(self.all_eligibility().items(), key=lambda item: (item[1].rank, item[0]))]

    def table(self, key: str) -> EditionTable | None:
        return self.tables.get(key) or base_law.base_table(self.regime, key)

    def all_tables(self) -> dict[str, EditionTable]:
        keys = [*self.tables, *base_law.base_table_keys(self.regime)]
        return {key: table for key in keys if (table := self.table(key))}

    def covers(self, year: int) -> bool:
        return self.first_year <= year <= (self.last_year or year)

    def parameter(self, key: str, symbol: str = "") -> Value:
        if key not in self.parameters:
            raise self._lacks(Text("parameter “{key}”", "le paramètre « {key} »").format(key=key))
        found = self.parameters[key]
        notes = (found.note,) if found.note else ()
        return Value(found.value, symbol, found.label, found.unit, Text.of(found.citation), notes)

    def applies(self, rule: str) -> bool:
        return rule in self.rules and bool(self.rules[rule].value)

    def listed(self, rule: str) -> list[str]:
        value = self.rules[rule].value if rule in self.rules else []
        return value if isinstance(value, list) else []

    def rows(self, table: str) -> dict[str, TableRow]:
        return found.rows if (found := self.table(table)) else {}

    def find(self, table: str, row: str, column: str, symbol: str = "") -> Value | None:
        whole, found = self.table(table), self.rows(table).get(row)
        if whole is None or found is None or column not in found.values or column not in whole.columns:
            return None
        origin = _origin(table, found.label)
        if column in found.citations:
            origin = Text.join([origin, f"({found.citations[column]})"], " ")
        heading = whole.columns[column]
        notes = (found.notes[column],) if column in found.notes else ()
        return Value(found.values[column], symbol, heading.label, found.units.get(column, heading.unit), origin, notes)

    def factor(self, table: str, row: str, column: str, symbol: str = "") -> Value:
        value = self.find(table, row, column, symbol)
        if value is None:
            what = Text("figure for “{row}” in table {table}", "de valeur pour « {row} » au tableau {table}")
            raise self._lacks(what.format(row=row, table=table))
        return value

    def _lacks(self, what: Text) -> TextError:
        return TextError(NOT_IN_EDITION.format(edition=self.id, what=what))


@lru_cache(maxsize=1024)
def _origin(table: str, row: Text) -> Text:
    return TABLE_ROW.format(table=table, row=row)


def _over(base: Mapping[str, T], own: Mapping[str, T | None]) -> Mapping[str, T]:
    return {key: item for key, item in {**base, **own}.items() if item is not None} if own else base
