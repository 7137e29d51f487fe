"""An edition: every figure of the rules for a range of report years, each with its citation."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from apps.common.text import Text, TextError
from apps.protocols.values import Interpretation, Value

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


class TableColumn(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    label: Text
    unit: str = ""


class TableRow(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A column absent from `values` has no figure ("S. O."). The other mappings are by column too."""

    label: Text
    values: dict[str, Decimal] = {}
    units: dict[str, str] = {}
    citations: dict[str, str] = {}
    notes: dict[str, Interpretation] = {}
    reference: str = ""


class EditionTable(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    title: Text
    citation: str
    columns: dict[str, TableColumn]
    rows: dict[str, TableRow]


class Edition(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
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
        return self.tables[table].rows if table in self.tables else {}

    def find(self, table: str, row: str, column: str, symbol: str = "") -> Value | None:
        found = self.rows(table).get(row)
        if found is None or column not in found.values:
            return None
        origin = TABLE_ROW.format(table=table, row=found.label)
        if column in found.citations:
            origin = Text.join([origin, f"({found.citations[column]})"], " ")
        heading = self.tables[table].columns[column]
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
